@rem The npm scripts start with `exec`, so that a signal sent to npm reaches Copper. Windows lacks it.
@%*
