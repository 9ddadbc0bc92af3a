"""A window from which a file can be dragged: drag_source.py FILE X Y. It prints how far the drag has come."""

import sys
from pathlib import Path

import gi

gi.require_version("Gdk", "3.0")
gi.require_version("Gtk", "3.0")
from gi.repository import Gdk, Gtk


def say(word):
    print(word, flush=True)


def begin(_, drag):
    say("dragging")
    drag.connect("action-changed", lambda _, action: action and say("welcome"))


path, x, y = sys.argv[1:]
window = Gtk.Window(default_width=100, default_height=100)
window.move(int(x), int(y))
window.drag_source_set(Gdk.ModifierType.BUTTON1_MASK, None, Gdk.DragAction.COPY)
window.drag_source_add_uri_targets()
window.connect("map-event", lambda *_: say("ready"))
window.connect("drag-begin", begin)
window.connect("drag-data-get", lambda _, drag, data, *__: data.set_uris([Path(path).as_uri()]))
window.connect("drag-end", lambda *_: say("dropped"))
window.show()
Gtk.main()
