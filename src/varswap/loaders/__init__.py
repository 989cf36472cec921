"""Users' tables and trade files, as typed data. Nothing here prices."""
