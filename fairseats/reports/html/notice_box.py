"""Shows notices and caveats on a page, which may be published."""

import os
import re
from collections.abc import Collection, Iterable

from fairseats.basics.notices import Notice, Topic
from fairseats.checking.caveats import Caveats
from fairseats.reports.html.markup import Content, tag
from fairseats.reports.html.parts import bullets

_FOLDERS = re.compile(r"(?<![^\s'\"(=])(/(?:[^\s/]+/)+|[A-Za-z]:\\(?:[^\s\\]+\\)*)")


def notice_box(notices: Iterable[Notice], source: str, in_banner: Collection[Topic]) -> Content:
    """List the notices about `source`, without folders, and without what the banner says."""
    texts = dict.fromkeys(
        without_folders(notice.beside(source), [source])
        for notice in notices
        if notice.topic not in in_banner
    )
    shown = [tag("bdi", text) for text in texts]
    heading = tag("p", tag("strong", "Notices that bear on this verdict"))
    return tag("aside", heading, bullets(shown), class_="notices") if shown else None


def caveat_box(caveats: Caveats) -> Content:
    """Show the file's comments in full, and the city's rules. The banner has the other caveats."""
    parts = {
        "The election's file says": caveats.comments,
        "The city's rules and the data": caveats.on_rules,
    }
    shown = [
        (tag("p", tag("strong", heading)), bullets(tag("bdi", text) for text in texts))
        for heading, texts in parts.items()
        if texts
    ]
    return tag("aside", shown, class_="notices caveats unsure") if shown else None


def without_folders(text: str, paths: Iterable[str]) -> str:
    """Remove the folders of `paths` whatever they are called, and others that have no spaces."""
    spellings = {
        spell(path) for path in paths for spell in (os.path.abspath, os.path.realpath, str)
    }
    for folder in sorted(map(os.path.dirname, spellings), key=len, reverse=True):
        if folder.strip(os.sep):
            text = re.sub(rf"(?<![^\s'\"(=]){re.escape(folder + os.sep)}", "", text)
    return _FOLDERS.sub("", text)
