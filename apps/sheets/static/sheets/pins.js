// Pins on one canvas. An element for each would crawl at a few thousand.

const SMALLEST_PX = 3;
const LARGEST_PX = 12;
const LEAST_REACH_PX = 14;
// With more pins than this in view there are no labels, and the canvas is redrawn only when the map rests.
const CROWD = 700;
const REST_MS = 120;
const LABEL_HEIGHT_PX = 13;
// Drawn last, so that no other pin can cover them.
const URGENT = new Set(["held", "rejected"]);

export const toLatLng = ({ x, y }) => L.latLng(-y, x);
export const toPoint = ({ lat, lng }) => ({ x: lng, y: -lat });

// A typical distance between neighbours, in the plan's pixels. Pins come in their sheet's order.
function spacing(pins) {
  const gaps = pins.slice(1).map((pin, index) => Math.hypot(pin.x - pins[index].x, pin.y - pins[index].y));
  return gaps.filter(Boolean).sort((a, b) => a - b)[Math.floor(gaps.length / 3)] ?? Infinity;
}

export class PinLayer {
  pins = [];
  outlines = [];
  hidden = new Set();
  // While one sheet is being placed, the pins of the others are faint.
  focus = null;
  chosen = null;
  // A line from a first click to the pointer.
  guide = null;
  #sprites = new Map();
  #gap = Infinity;
  #radius = LARGEST_PX;
  #frame = 0;
  #rest = 0;
  #drawn = null;

  // `looks` gives each state its path and colour.
  constructor(map, looks) {
    Object.assign(this, { map, looks });
    this.canvas = L.DomUtil.create("canvas", "map-pins", map.getPane("markerPane"));
    this.font = `600 11px ${getComputedStyle(document.body).fontFamily}`;
    map.on("move zoom resize viewreset", () => this.#follow());
  }

  #follow() {
    if (!this.#drawn?.crowded) return this.redraw();
    const { corner, scale } = this.#drawn;
    L.DomUtil.setTransform(this.canvas, this.map.latLngToLayerPoint(corner), this.scale / scale);
    clearTimeout(this.#rest);
    this.#rest = setTimeout(() => this.redraw(), REST_MS);
  }

  show(pins, outlines) {
    this.#gap = spacing(pins);
    this.pins = [...pins].sort((a, b) => URGENT.has(a.state) - URGENT.has(b.state));
    this.outlines = outlines;
    this.redraw();
  }

  redraw() {
    this.#frame ||= requestAnimationFrame(() => {
      this.#frame = 0;
      this.draw();
    });
  }

  get scale() {
    return 2 ** this.map.getZoom();
  }

  // With `exact`, only a pin that is right under the point: a new pin may go close beside another.
  nearest({ x, y }, exact = false) {
    let reach = (exact ? this.#radius : Math.max(this.#radius, LEAST_REACH_PX)) / this.scale;
    let found = null;
    for (const pin of this.pins) {
      const distance = Math.hypot(pin.x - x, pin.y - y);
      if (distance <= reach && !this.hidden.has(pin.state)) [found, reach] = [pin, distance];
    }
    return found;
  }

  draw() {
    const { map, canvas, scale } = this;
    const size = map.getSize();
    const density = window.devicePixelRatio || 1;
    const [width, height] = [Math.round(size.x * density), Math.round(size.y * density)];
    if (canvas.width !== width || canvas.height !== height) {
      Object.assign(canvas, { width, height });
      Object.assign(canvas.style, { width: `${size.x}px`, height: `${size.y}px` });
    }
    L.DomUtil.setPosition(canvas, map.containerPointToLayerPoint([0, 0]));
    const origin = map.latLngToContainerPoint([0, 0]);
    const onScreen = ({ x, y }) => [origin.x + x * scale, origin.y + y * scale];
    const pen = canvas.getContext("2d");
    pen.resetTransform();
    pen.clearRect(0, 0, width, height);

    const radius = (this.#radius = Math.round(Math.min(LARGEST_PX, Math.max(SMALLEST_PX, 0.42 * this.#gap * scale))));
    const visible = [];
    for (const pin of this.pins) {
      const [x, y] = onScreen(pin);
      if (x < -radius || y < -radius || x > size.x + radius || y > size.y + radius || this.hidden.has(pin.state)) continue;
      const sprite = this.#sprite(pin.state, radius * density);
      pen.globalAlpha = this.focus && pin.sheet !== this.focus ? 0.4 : 1;
      // On whole pixels a sprite is copied rather than resampled.
      pen.drawImage(sprite, Math.round(x * density - sprite.width / 2), Math.round(y * density - sprite.width / 2));
      visible.push([pin, x, y]);
    }
    this.#drawn = { corner: map.containerPointToLatLng([0, 0]), scale, crowded: visible.length > CROWD };
    pen.globalAlpha = 1;
    pen.scale(density, density);
    for (const outline of this.outlines) this.#drawOutline(pen, outline, onScreen(outline));
    if (!this.#drawn.crowded) this.#drawLabels(pen, visible);
    this.#drawMarks(pen, visible, onScreen);
  }

  #sprite(state, radius) {
    const key = `${state} ${radius}`;
    if (!this.#sprites.has(key)) {
      const side = 2 * Math.ceil(radius * 1.2);
      const sprite = Object.assign(document.createElement("canvas"), { width: side, height: side });
      const pen = sprite.getContext("2d");
      const { path, colour } = this.looks[state];
      pen.setTransform(radius / 10, 0, 0, radius / 10, side / 2, side / 2);
      // The white rim parts a pin from the lines of the drawing.
      Object.assign(pen, { strokeStyle: "#fff", fillStyle: "#fff", lineWidth: 3, lineJoin: "round" });
      pen.stroke(path);
      pen.fill(path);
      pen.fillStyle = colour;
      pen.fill(path, "evenodd");
      this.#sprites.set(key, sprite);
    }
    return this.#sprites.get(key);
  }

  #drawOutline(pen, { shape, width, height }, [x, y]) {
    const [across, down] = [width * this.scale, height * this.scale];
    Object.assign(pen, { fillStyle: "#cfd6e0", strokeStyle: "#55647a", lineWidth: 1.5 });
    pen.beginPath();
    if (shape === "round") pen.arc(x, y, across / 2, 0, 2 * Math.PI);
    else pen.rect(x - across / 2, y - down / 2, across, down);
    pen.fill();
    pen.stroke();
  }

  // A label is left out where it would cover a pin or another label.
  #drawLabels(pen, visible) {
    const radius = this.#radius;
    if (radius < LARGEST_PX / 2) return;
    Object.assign(pen, { font: this.font, textAlign: "center", textBaseline: "top", lineJoin: "round" });
    Object.assign(pen, { fillStyle: "#14233a", strokeStyle: "#fff", lineWidth: 3 });
    const taken = visible.map(([, x, y]) => [x - radius, y - radius, x + radius, y + radius]);
    for (const [pin, x, y] of visible) {
      const half = pen.measureText(pin.label).width / 2 + 2;
      const [left, top, right, bottom] = [x - half, y + radius + 1, x + half, y + radius + LABEL_HEIGHT_PX];
      if (taken.some((box) => left < box[2] && right > box[0] && top < box[3] && bottom > box[1])) continue;
      taken.push([left, top, right, bottom]);
      pen.strokeText(pin.label, x, top + 1);
      pen.fillText(pin.label, x, top + 1);
    }
  }

  #drawMarks(pen, visible, onScreen) {
    Object.assign(pen, { strokeStyle: "#1a56a0", lineWidth: 2 });
    const ring = (x, y, radius) => {
      pen.beginPath();
      pen.arc(x, y, radius, 0, 2 * Math.PI);
      pen.stroke();
    };
    const chosen = this.chosen && visible.find(([pin]) => pin.anchor === this.chosen);
    if (chosen) ring(chosen[1], chosen[2], this.#radius + 4);
    if (this.guide) {
      ring(...onScreen(this.guide.from), 5);
      pen.beginPath();
      pen.moveTo(...onScreen(this.guide.from));
      pen.lineTo(...onScreen(this.guide.to));
      pen.stroke();
    }
  }
}
