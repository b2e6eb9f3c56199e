"""What is read by OCR, and how much of it: it takes seconds a page."""

# Pillow knows dozens more, and hands some to other programs.
PICTURE_FORMATS = ("PNG", "JPEG", "TIFF", "GIF", "BMP", "WEBP")
MAX_SCANS = 40
MAX_PIXELS = 80_000_000
SECONDS_A_FILE = 300
# Tesseract is stopped first, so that the pages read by then are kept.
SECONDS_OF_OCR = SECONDS_A_FILE - 60
