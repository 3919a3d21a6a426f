import io

from defint.progress import Progress


class Terminal(io.StringIO):
    def isatty(self):
        return True


def shown_on(stream):
    with Progress(4, "rows", done=1, stream=stream) as bar:
        bar.clear()
        bar.advance()
    return stream.getvalue()


def test_shows_on_a_terminal_and_leaves_it_clean():
    *drawings, blank, end = shown_on(Terminal()).split("\r")
    assert "1/4 rows" in drawings[1] and "[############------------] 2/4 rows" in drawings[-1]
    assert blank == " " * len(drawings[-1]) and end == ""


def test_is_silent_elsewhere():
    assert shown_on(io.StringIO()) == ""
