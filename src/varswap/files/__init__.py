"""Read files as people save them, and write results safely."""
