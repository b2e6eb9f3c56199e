"""A worker's entry point."""

import sys

from bot.files.isolation.worker import serve

if __name__ == "__main__":
    serve(int(sys.argv[1]))
