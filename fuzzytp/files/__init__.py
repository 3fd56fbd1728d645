"""Reading and writing problem files."""

from fuzzytp.files.reading import read as read
from fuzzytp.files.writing import write as write
