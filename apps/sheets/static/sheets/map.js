// A plan or a schematic with its anchors. Leaflet pans and zooms it; the legend gives each state its look.

import { PinLayer, toLatLng, toPoint } from "./pins.js";

const REFRESH_MS = 30_000;
const MARGIN_PX = 28;
const GREATEST_ZOOM = 3;

class AnchorMap {
  // A tool, if one is in hand, takes the clicks: {click(point), move(point)}.
  tool = null;
  #picture;
  #asked = 0;

  constructor(element) {
    this.element = element;
    this.view = element.querySelector(".map-view");
    this.legend = new Map([...element.querySelectorAll("[data-state]")].map((item) => [item.dataset.state, item]));
    this.fillsPage = element.classList.contains("map-tall");
    this.map = L.map(this.view, {
      crs: L.CRS.Simple,
      attributionControl: false,
      zoomControl: false,
      zoomAnimation: false,
      doubleClickZoom: false,
      // In the middle of a page, the wheel scrolls the page until the map is clicked.
      scrollWheelZoom: this.fillsPage,
      zoomSnap: 0,
      minZoom: -8,
      maxZoom: GREATEST_ZOOM,
    }).setView([0, 0], 0);
    const look = (item) => ({
      path: new Path2D(item.querySelector("path").getAttribute("d")),
      colour: getComputedStyle(item.querySelector("svg")).fill,
    });
    this.layer = new PinLayer(this.map, Object.fromEntries([...this.legend].map(([state, item]) => [state, look(item)])));
    this.#addControls();
    this.#listen();
    this.ready = this.refresh();
    setInterval(() => document.hidden || this.refresh(), REFRESH_MS);
  }

  #addControls() {
    const { zoomIn, zoomOut, fit } = this.element.dataset;
    const bar = L.control.zoom({ zoomInTitle: zoomIn, zoomOutTitle: zoomOut }).addTo(this.map).getContainer();
    const button = Object.assign(L.DomUtil.create("a", "", bar), { href: "#", title: fit, role: "button", ariaLabel: fit });
    L.DomUtil.create("i", "fa-solid fa-expand", button);
    L.DomEvent.disableClickPropagation(button).on(button, "click", (event) => {
      L.DomEvent.stop(event);
      this.fit();
    });
  }

  #listen() {
    const { map, layer, view } = this;
    map.on("click", ({ latlng }) => this.#pick(toPoint(latlng)));
    map.on("focus", () => map.scrollWheelZoom.enable());
    map.on("blur", () => this.fillsPage || map.scrollWheelZoom.disable());
    map.on("mousemove", ({ latlng }) => {
      this.tool?.move(toPoint(latlng));
      view.classList.toggle("is-on-pin", !this.tool && Boolean(layer.nearest(toPoint(latlng))));
    });
    view.addEventListener("keydown", ({ key, target }) => {
      if (key === "Enter" && target === view) this.#pick(toPoint(map.getCenter()));
    });
    for (const [state, item] of this.legend) {
      item.addEventListener("click", () => {
        if (!layer.hidden.delete(state)) layer.hidden.add(state);
        item.setAttribute("aria-pressed", !layer.hidden.has(state));
        layer.redraw();
      });
    }
  }

  async refresh() {
    const turn = ++this.#asked;
    const data = await fetch(this.element.dataset.map)
      .then((response) => (response.ok ? response.json() : null))
      .catch(() => null);
    // An answer that a later one has overtaken would put a moved pin back.
    if (turn !== this.#asked) return;
    this.element.querySelector(".map-stale").hidden = Boolean(data);
    if (data) this.#show(data);
  }

  #show(data) {
    const changed = !this.data || this.data.image !== data.image;
    const pins = data.pins.filter((pin) => pin.x !== null);
    this.data = data;
    this.layer.show(pins, data.outlines);
    for (const [state, item] of this.legend) {
      item.querySelector("b").textContent = pins.filter((pin) => pin.state === state).length;
    }
    if (!changed) return;
    this.#picture?.remove();
    this.#picture = data.image && L.imageOverlay(data.image, this.#whole()).addTo(this.map) || null;
    this.fit();
    // ?anchor=ID, or data-pin="ID" around the map, opens it on that pin.
    const id = this.element.closest("[data-pin]")?.dataset.pin ?? new URLSearchParams(location.search).get("anchor");
    const wanted = pins.find((pin) => String(pin.anchor) === id);
    if (wanted) {
      this.map.setView(toLatLng(wanted), Math.max(this.map.getZoom(), 0));
      this.#describe(wanted);
    }
    this.element.dataset.ready = "";
  }

  #whole() {
    return L.latLngBounds([0, 0], toLatLng({ x: this.data.width, y: this.data.height }));
  }

  // A sheet's map opens on its own pins, and a plan's on the whole drawing.
  fit() {
    const { map, layer, data } = this;
    if (!data) return;
    const onPins = data.image && !this.fillsPage && layer.pins.length;
    const bounds = onPins ? L.latLngBounds(layer.pins.map(toLatLng)).pad(0.15) : this.#whole();
    const margin = this.fillsPage ? 8 : MARGIN_PX;
    const room = { paddingTopLeft: [this.fillsPage ? margin : 48, margin / 2], paddingBottomRight: [margin / 2, margin / 2] };
    map.options.minZoom = -8;
    map.options.minZoom = Math.min(0, map.getBoundsZoom(this.#whole()) - 1);
    map.fitBounds(bounds, { ...room, maxZoom: data.image ? 1 : 0.3, animate: false });
  }

  #pick(point) {
    if (this.tool) return this.tool.click(point);
    const pin = this.layer.nearest(point);
    if (pin) this.#describe(pin);
  }

  #describe(pin) {
    const item = this.legend.get(pin.state);
    const card = document.createElement("div");
    const link = Object.assign(L.DomUtil.create("a", "", card), { href: `${this.element.dataset.anchors}${pin.anchor}/` });
    link.textContent = `S-${String(pin.sheet).padStart(2, "0")} · ${pin.label}`;
    const state = L.DomUtil.create("div", `state-${pin.state}`, card);
    state.append(item.querySelector("svg").cloneNode(true), " ", item.querySelector("span").textContent);
    const clearOfButtons = { offset: [0, -2], autoPanPaddingTopLeft: [52, 5] };
    L.popup(clearOfButtons).setLatLng(toLatLng(pin)).setContent(card).openOn(this.map);
  }
}

export const maps = [...document.querySelectorAll("[data-map]")].map((element) => new AnchorMap(element));
