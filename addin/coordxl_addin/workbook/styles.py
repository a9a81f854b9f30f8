"""The look of every workbook. A cell's style is one or more of these names, separated by spaces."""

from typing import Any

NAVY, GREY, RULE = "#1F3864", "#666666", "#BFBFBF"
_BOX = {"border": 1, "border_color": RULE}

BASE = {"font_name": "Calibri", "font_size": 10, "valign": "vcenter"}
STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 15, "font_color": NAVY},
    "heading": {"bold": True, "font_size": 11, "font_color": "#FFFFFF", "bg_color": NAVY},
    "header": {"bold": True, "bg_color": "#DDE4F0", "text_wrap": True, "align": "center", **_BOX},
    "source": {"italic": True, "font_size": 9, "bg_color": "#EEF2F8", "text_wrap": True, "align": "center", **_BOX},
    "note": {"font_color": GREY, "font_size": 9, "text_wrap": True},
    "wrap": {"text_wrap": True},
    "top": {"valign": "top"},
    "left": {"align": "left"},
    "right": {"align": "right"},
    "centre": {"align": "center"},
    "indent": {"indent": 1},
    "bold": {"bold": True},
    "large": {"font_size": 12},
    "box": _BOX,
    "line": {"bottom": 4, "bottom_color": RULE},
    "code": {"font_name": "Consolas", "font_size": 8, "font_color": GREY},
    "input": {"bg_color": "#FFF9DB", "font_color": "#0B3FBF", **_BOX},
    "text": {"num_format": "@"},
    "data": {"bg_color": "#EFE6F7"},  # searched or simulated: not a formula
    "quiet": {"font_color": GREY},
    "weak": {"font_color": "#A65300", "italic": True},
    "doubtful": {"font_color": "#C00000", "italic": True, "bold": True},
    "good": {"bg_color": "#E2F0D9", "font_color": "#1E5B1E"},
    "amber": {"bg_color": "#FFE699", "font_color": "#5C4400"},
    "red": {"bg_color": "#C00000", "font_color": "#FFFFFF", "bold": True},
    "chosen": {"bg_color": "#D6E9FF"},
}
