"""Stage 2: intervals, properties of transforms, table look-up and Mellin convolution."""
