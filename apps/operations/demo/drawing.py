"""A floor plan for the demo's pins, at 50 px to the metre."""

from io import BytesIO

from font_roboto import Roboto
from PIL import Image, ImageDraw, ImageFont

INK, GRID, OLD, NEW = "#2b3648", "#b9c2cf", "#c9ced6", "#e6effb"
COLUMNS_X, COLUMNS_Y = (200, 550, 900, 1250), (200, 550, 900)
NEW_WORK = {"NEW RAMP": (1290, 200, 1640, 900), "LIFT CORE": (260, 610, 490, 840), "STAIR": (610, 680, 840, 840)}


def floor_plan() -> bytes:
    picture = Image.new("RGB", (1760, 1100), "white")
    pen, font = ImageDraw.Draw(picture), ImageFont.truetype(Roboto, 24)
    pen.rectangle((160, 160, 1290, 940), fill="#f6f7f9", outline=INK, width=4)
    for name, box in NEW_WORK.items():
        pen.rectangle(box, fill=NEW, outline=INK, width=2)
        pen.text(((box[0] + box[2]) / 2, (box[1] + box[3]) / 2), name, INK, font, "mm")
    axes = [((x, 90), (x, 990), str(n)) for n, x in enumerate(COLUMNS_X, 1)]
    axes += [((90, y), (1290, y), name) for name, y in zip("ABC", COLUMNS_Y, strict=True)]
    for start, end, name in axes:
        pen.line((start, end), GRID)
        pen.circle(start, 22, "white", INK, 2)
        pen.text(start, name, INK, font, "mm")
    for x in COLUMNS_X:
        for y in COLUMNS_Y:
            pen.rectangle((x - 10, y - 10, x + 10, y + 10), OLD, INK, 2)
    pen.text((160, 1040), "LEVEL 1  ·  GENERAL ARRANGEMENT  ·  SAMPLE DRAWING", INK, font, "lm")
    file = BytesIO()
    picture.save(file, "PNG")
    return file.getvalue()
