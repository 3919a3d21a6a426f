"""The stated limits on input. Past them, defint refuses with TooLargeError."""

MAX_TEXT_LENGTH = 200_000  # characters in one formula
MAX_NODES = 50_000  # numbers, names and operations in one formula
MAX_NESTING = 50  # brackets, signs and powers inside each other
MAX_DEPTH = 150  # levels of the expression tree
MAX_DIGITS = 4_000  # of one number, written or computed; Python prints no integer past 4,300
MAX_EXPONENT = 1_000  # size of a numeric exponent on anything but a number
MAX_DEGREE = 1_000  # size of a polynomial's degree, a function's order or a factorial's argument
MAX_PRECISION = 10_000  # digits asked of a certified value
MAX_FILE_BYTES = 50_000_000  # of a file that is read whole; batch files are streamed
