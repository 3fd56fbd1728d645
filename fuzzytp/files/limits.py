"""How large a file may be, well above real use; docs/reference/file-formats.md lists them."""

MEGABYTE = 10**6

FILE_BYTES = 1000 * MEGABYTE
# TOML and workbooks are parsed in Python, at a few megabytes a second.
TOML_BYTES = 100 * MEGABYTE
UNPACKED_BYTES = 500 * MEGABYTE
# Real sheets pack some 10 to 30 times. Small ones may pack as tightly as they like.
PACKING_RATIO = 200
SMALL_WORKBOOK_BYTES = 20 * MEGABYTE
NESTING = 32
CELLS = 50_000_000
