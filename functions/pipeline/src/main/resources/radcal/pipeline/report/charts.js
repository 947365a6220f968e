// Draws each figure from the JSON inside it. Text only ever goes in through textContent.
(function () {
  "use strict";
  // Okabe and Ito's colours, and viridis: both stay apart under colour blindness.
  const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "ink", "#888888"];
  const RAMP = [[68, 1, 84], [59, 82, 139], [33, 145, 140], [94, 201, 98], [240, 215, 30]];
  const scheme = window.matchMedia("screen and (prefers-color-scheme: dark)");
  const page = document.documentElement.classList;
  const dark = () => scheme.matches && !page.contains("printing");
  const diverging = () => dark()
    ? [[130, 200, 255], [40, 105, 165], [44, 50, 58], [185, 75, 50], [255, 175, 130]]
    : [[33, 102, 172], [146, 197, 222], [240, 240, 240], [244, 165, 130], [178, 24, 43]];

  function themed(name) {
    return getComputedStyle(document.documentElement).getPropertyValue("--" + name).trim();
  }

  function colourOf(s) {
    const colour = COLOURS[s % COLOURS.length];
    return colour === "ink" ? themed("ink") : dark() && colour === COLOURS[0] ? "#3d9fdf" : colour;
  }

  function blend(stops, share) {
    const at = Math.min(3.999, Math.max(0, share * 4));
    const i = Math.floor(at);
    return stops[i].map((low, c) => Math.round(low + (at - i) * (stops[i + 1][c] - low)));
  }

  function ramp(share) {
    return "rgb(" + blend(RAMP, share) + ")";
  }

  function element(parent, tag, className, text) {
    const made = parent.appendChild(document.createElement(tag));
    made.className = className || "";
    made.textContent = text || "";
    return made;
  }

  function decode(text, Type) {
    const binary = atob(text);
    const bytes = new Uint8Array(binary.length);
    for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
    return Array.from(new Type(bytes.buffer));
  }

  function show(value, digits) {
    if (value === null || value === undefined || !isFinite(value)) return "";
    const rounded = Number(value.toPrecision(digits));
    return Math.abs(value) < 1e-12 && digits < 7 ? "0" : value !== 0 && Math.abs(value) < 1e-3 ? rounded.toExponential() : String(rounded);
  }

  function showX(chart, x) {
    if (x === null) return "";
    if (chart.time) return new Date(x * 1000).toISOString().replace(".000", "");
    return chart.categories ? chart.categories[x] || "" : show(x, 8);
  }

  function csv(chart) {
    const zoom = chart.drawn ? chart.drawn.scales.x : {min: -Infinity, max: Infinity};
    const text = (cell) => '"' + (/^[=+\-@\t\r]/.test(cell) ? "'" : "") + cell.replace(/"/g, '""') + '"';
    if (chart.cell) {
      const map = chart.series[0];
      const rows = map.x.map((x, c) => [showX(chart, x)].concat(map.y.map((y, r) => show(chart.shown(c * map.y.length + r), 5))))
        .filter((row, c) => map.x[c] + chart.cell[0] > zoom.min && map.x[c] < zoom.max);
      return [[text(chart.x + "; " + chart.quantity())].concat(map.y)].concat(rows).join("\n") + "\n";
    }
    const spread = chart.series.find((one) => one.spread);
    const lines = [["series", chart.x, chart.y].concat(spread ? [spread.spreadName] : []).map(text)];
    for (const one of chart.series.filter((unused, s) => !chart.drawn || chart.drawn.series[s + 1].show)) {
      one.x.forEach((x, i) => x >= zoom.min && x <= zoom.max && lines.push([text(one.name), chart.categories ? text(showX(chart, x)) : showX(chart, x), show(one.y[i], 7)]
        .concat(spread ? [one.spread ? show(one.spread[i], 7) : ""] : [])));
    }
    return lines.join("\n") + "\n";
  }

  function caption(figure, chart, hint) {
    const line = element(figure, "figcaption");
    element(line, "span", "", chart.title);
    element(line, "span", "hint", hint);
    element(line, "button", "", "CSV").onclick = function () {
      const link = document.createElement("a");
      link.href = URL.createObjectURL(new Blob(["\ufeff" + csv(chart)], {type: "text/csv"}));
      link.download = "plot " + chart.title.replace(/[^\p{L}\p{N}]+/gu, " ").trim() + ".csv";
      link.click();
    };
    return line;
  }

  function plane(figure, chart) {
    const one = chart.series[0];
    const known = one.y.filter(isFinite);
    const low = Math.min(...known);
    const high = Math.max(...known);
    const cells = element(figure, "div", "cells");
    cells.style.gridTemplate = "repeat(" + chart.rows + ", auto) / repeat(" + chart.columns + ", 1fr)";
    for (let detector = 1; detector <= chart.rows * chart.columns; detector++) {
      const cell = element(cells, "div", "", String(detector));
      const value = one.y[one.x.indexOf(detector)];
      if (isFinite(value)) {
        const share = high > low ? (value - low) / (high - low) : 0.25;
        cell.style.cssText = "background:" + ramp(share) + ";color:" + (share > 0.6 ? "#000" : "#fff");
        cell.title = "Detector " + detector + ": " + show(value, 5);
      }
    }
    element(figure, "div", "scale").style.background = high > low ? "linear-gradient(90deg," + [0, 0.25, 0.5, 0.75, 1].map(ramp) + ")" : ramp(0.25);
    const ends = element(figure, "div", "ends");
    [show(low, 4), chart.y, show(high, 4)].forEach((text) => element(ends, "span", "", text));
  }

  // uPlot wants one rising x for all series; an x that repeats within a series gets a row for each time.
  function join(columns) {
    const rows = new Map();
    columns.forEach(function (column, c) {
      const seen = new Map();
      column.x.forEach(function (x, i) {
        if (!isFinite(x)) return;
        seen.set(x, (seen.get(x) || 0) + 1);
        const key = x + " " + seen.get(x);
        if (!rows.has(key)) rows.set(key, [x]);
        rows.get(key)[c + 1] = isFinite(column.y[i]) ? column.y[i] : null;
      });
    });
    const sorted = Array.from(rows.values()).sort((a, b) => a[0] - b[0]);
    return [null].concat(columns).map((unused, c) => sorted.map((row) => row[c]));
  }

  // A line is broken where its channels leave a gap between bands, or its times one of over twice what is usual.
  function broken(column, time) {
    const steps = Float64Array.from(column.x.slice(1), (x, i) => x - column.x[i]).sort();
    const step = time ? steps[steps.length >> 1] : steps[0];
    const out = {x: [], y: []};
    column.x.forEach(function (x, i) {
      if ((time || column.x.length > 200) && step > 0 && x - column.x[i - 1] > (time ? 2.5 : 100) * step) { out.x.push(x - step); out.y.push(NaN); }
      out.x.push(x);
      out.y.push(column.y[i]);
    });
    return out;
  }

  function look(chart, one, s) {
    // Viridis starts too dark for a dark page.
    const lowest = dark() ? 0.25 : 0;
    const colour = one.style === "dashed" ? themed("muted") : chart.graded ? ramp(lowest + (1 - lowest) * s / Math.max(1, chart.series.length - 1)) : colourOf(s);
    const marks = one.style === "points" || one.style === "marked";
    const bars = chart.series.filter((other) => other.style === "bars");
    const options = {
      label: one.name, stroke: colour, width: one.style === "points" ? 0 : 1.5, value: (u, value) => show(value, 5),
      dash: one.style === "dashed" || (s >= COLOURS.length && !chart.graded) ? [6, 4] : [],
      points: {show: marks, size: one.x.length > 300 ? 3.5 : s === 0 && one.style === "points" && !chart.graded ? 9 : 6, fill: colour, width: 0},
    };
    if (one.style === "points") options.paths = () => null;
    if (one.style === "bars") Object.assign(options, {fill: colour + (bars.length > 1 ? "77" : "cc"), width: 1, paths: uPlot.paths.bars({size: [0.8, 80]})});
    return options;
  }

  // Periods start at dashed lines, or at ticks where there is one a day, and alerts at solid ones.
  function drawMarks(u, marks) {
    const {ctx, bbox} = u;
    const unit = devicePixelRatio;
    const ends = {};
    ctx.save();
    ctx.font = 12 * unit + "px system-ui, sans-serif";
    ctx.textAlign = "left";
    ctx.textBaseline = "top";
    ctx.lineJoin = "round";
    for (const mark of marks.filter((one) => one.time >= u.scales.x.min && one.time <= u.scales.x.max)) {
      const x = Math.round(u.valToPos(mark.time, "x", true));
      ctx.strokeStyle = ctx.fillStyle = themed(mark.event === "ALERT" ? "alert" : "muted");
      ctx.lineWidth = (mark.event === "ALERT" ? 1.5 : 1) * unit;
      ctx.setLineDash(mark.event === "PERIOD" ? [4 * unit, 3 * unit] : []);
      ctx.beginPath();
      ctx.moveTo(x, mark.event === "DAY" ? bbox.top + bbox.height - 5 * unit : bbox.top);
      ctx.lineTo(x, bbox.top + bbox.height);
      ctx.stroke();
      const width = ctx.measureText(mark.label).width;
      const left = x + width + 4 * unit > bbox.left + bbox.width ? x - width - 4 * unit : x + 4 * unit;
      if (mark.label && !(left < ends[mark.event])) {
        const top = bbox.top + (mark.event === "ALERT" ? 3 : 18) * unit;
        ctx.setLineDash([]);
        ctx.strokeStyle = themed("paper");
        ctx.lineWidth = 4 * unit;
        ctx.strokeText(mark.label, left, top);
        ctx.fillText(mark.label, left, top);
        ends[mark.event] = left + width + 4 * unit;
      }
    }
    ctx.restore();
  }

  // A finger that is drawn sideways selects a stretch as the mouse does, two fingers pinch, and a double tap resets.
  function touch(u) {
    let start = null;
    let tapped = 0;
    const places = (touches) => Array.from(touches, (one) => one.clientX - u.over.getBoundingClientRect().left).sort((a, b) => a - b);
    u.over.addEventListener("touchstart", function (event) {
      const at = places(event.touches);
      start = {at: at, values: at.map((x) => u.posToVal(x, "x"))};
    }, {passive: true});
    u.over.addEventListener("touchmove", function (event) {
      const at = places(event.touches);
      if (start && start.at.length === 2 && at.length === 2 && at[1] > at[0] && start.at[1] > start.at[0]) {
        const step = (start.values[1] - start.values[0]) / (at[1] - at[0]);
        u.setScale("x", {min: start.values[0] - at[0] * step, max: start.values[0] + (u.over.clientWidth - at[0]) * step});
      } else if (start && start.at.length === 1) {
        u.setSelect({left: Math.min(at[0], start.at[0]), width: Math.abs(at[0] - start.at[0]), top: 0, height: u.over.clientHeight}, false);
      }
    }, {passive: true});
    for (const name of ["touchend", "touchcancel"]) {
      u.over.addEventListener(name, function (event) {
        const end = places(event.changedTouches)[0];
        u.setSelect({left: 0, width: 0, top: 0, height: 0}, false);
        if (name === "touchend" && start && start.at.length === 1) {
          const ends = [start.values[0], u.posToVal(end, "x")].sort((a, b) => a - b);
          if (Math.abs(end - start.at[0]) > 15) u.setScale("x", {min: ends[0], max: ends[1]});
          else if (event.timeStamp - tapped < 400) u.setScale("x", {min: u.data[0][0], max: u.data[0][u.data[0].length - 1]});
          else tapped = event.timeStamp;
        }
        start = null;
      });
    }
  }

  function frame(figure, chart, options, data) {
    const whole = chart.whole || chart.categories;
    const line = {stroke: themed("rule"), width: 1};
    const axis = (label, more) => Object.assign({label: label, labelFont: "13px system-ui, sans-serif", labelSize: 22, stroke: themed("ink"), grid: line, ticks: line}, more);
    const numbers = (u, ticks) => ticks.map((tick) => show(tick, 6));
    const dates = (u, ticks, a, space, step) => ticks.map((tick) => showX(chart, tick).slice(0, step >= 86400 ? 10 : 16).replace("T", "\n"));
    const drawn = new uPlot(Object.assign({
      width: figure.clientWidth, padding: [10, 36, 0, 0],
      tzDate: (seconds) => uPlot.tzDate(new Date(seconds * 1000), "Etc/UTC"),
      plugins: [{hooks: {draw: (u) => drawMarks(u, chart.marks || [])}}],
      axes: [
        axis(chart.x, Object.assign({size: chart.time ? 46 : 34, space: chart.time ? 90 : chart.categories ? 20 : 60, values: chart.time ? dates : chart.categories ? (u, ticks) => ticks.map((x) => showX(chart, x)) : numbers},
          whole ? {incrs: [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000]} : {})),
        axis(chart.y, Object.assign({size: 68, values: numbers}, chart.rowAxis)),
      ],
    }, options), data, figure);
    touch(drawn);
    chart.drawn = drawn;
    return drawn;
  }

  // A channel's own bias hides a change, so the map starts with each row's median taken off.
  function heat(figure, chart, heading) {
    const map = chart.series[0];
    const [seconds, step] = chart.cell;
    const rows = map.y.length;
    const medians = map.y.map(function (y, r) {
      const known = Float32Array.from(map.x, (x, c) => map.cells[c * rows + r]).filter(isFinite).sort();
      return known[known.length >> 1];
    });
    const image = document.createElement("canvas");
    image.width = map.x.length;
    image.height = rows;
    // Where only the rows that have a channel are given, the axis counts them.
    const sparse = map.y[rows - 1] - map.y[0] > step * (rows - 0.5);
    const [bottom, top] = sparse ? [0, rows] : [map.y[0], map.y[rows - 1] + step];
    const every = Math.ceil(rows / 20);
    chart.rowAxis = sparse && {splits: () => map.y.map((y, r) => r + 0.5).filter((at, r) => r % every === 0), values: (u, ticks) => ticks.map((at) => map.y[Math.floor(at)]), grid: {show: false}};
    let relative = map.x.length > 2;
    const at = (i) => map.cells[i] - (relative ? medians[i % rows] : 0);
    chart.shown = at;
    chart.quantity = () => map.name + (relative ? ", less each row's median" : "") + " (K)";

    function paint(u) {
      const {ctx, bbox} = u;
      ctx.save();
      ctx.beginPath();
      ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
      ctx.clip();
      ctx.imageSmoothingEnabled = false;
      map.x.forEach(function (x, c) {
        const left = Math.floor(u.valToPos(x, "x", true));
        ctx.drawImage(image, c, 0, 1, rows, left, bbox.top, Math.ceil(u.valToPos(x + seconds, "x", true)) - left, bbox.height);
      });
      ctx.restore();
    }

    function point(u) {
      const time = u.posToVal(u.cursor.left, "x");
      const c = map.x.findIndex((x) => time >= x && time < x + seconds);
      const r = Math.floor((u.posToVal(u.cursor.top, "y") - bottom) / (sparse ? 1 : step));
      const known = u.cursor.left >= 0 && c >= 0 && r >= 0 && r < rows && isFinite(at(c * rows + r));
      readout.textContent = known ? showX(chart, map.x[c]).slice(0, 10) + ", " + map.y[r] + " to " + (map.y[r] + step) + " cm⁻¹: " + at(c * rows + r).toFixed(3) + " K" : "";
    }

    const edges = map.x.concat(map.x[map.x.length - 1] + seconds);
    const readout = document.createElement("div");
    const drawn = frame(figure, chart, {
      height: 460, series: [{}, {paths: () => null, points: {show: false}}], cursor: {points: {show: false}},
      scales: {x: {time: true}, y: {range: [bottom, top]}}, hooks: {drawAxes: [paint], setCursor: [point]},
    }, [edges, edges.map(() => top)]);
    figure.appendChild(readout).className = "readout";
    element(figure, "div", "scale").style.background = "linear-gradient(90deg," + diverging().map((stop) => "rgb(" + stop + ")") + ")";
    const ends = element(figure, "div", "ends");
    const toggle = heading.insertBefore(document.createElement("button"), heading.lastChild);

    function colour() {
      const sizes = map.cells.map((unused, i) => Math.abs(at(i))).filter(isFinite).sort();
      const reach = Math.max(0.1, Math.ceil(10 * sizes[Math.floor(0.995 * sizes.length)]) / 10);
      const palette = Array.from({length: 201}, (unused, p) => blend(diverging(), p / 200).concat(255));
      const pixels = new ImageData(map.x.length, rows);
      map.cells.forEach(function (cell, i) {
        if (isFinite(cell)) pixels.data.set(palette[Math.round(100 + 100 * Math.max(-1, Math.min(1, at(i) / reach)))], 4 * ((rows - 1 - i % rows) * map.x.length + Math.floor(i / rows)));
      });
      image.getContext("2d").putImageData(pixels, 0, 0);
      ends.textContent = "";
      ["−" + reach, chart.quantity(), "+" + reach].forEach((text) => element(ends, "span", "", text));
      toggle.textContent = relative ? "Show as it is" : "Show the change";
      drawn.redraw(false);
    }

    toggle.onclick = function () {
      relative = !relative;
      colour();
    };
    colour();
  }

  function plot(figure, chart) {
    const columns = chart.series.map((one) => (one.style === "line" || (chart.time && one.style === "marked") ? broken(one, chart.time) : one));
    const series = [{label: chart.x, value: (u, x) => showX(chart, x)}].concat(chart.series.map((one, s) => look(chart, one, s)));
    const bands = [];
    chart.series.forEach(function (one, s) {
      if (!one.spread) return;
      for (const sign of [1, -1]) {
        columns.push(broken({x: one.x, y: one.y.map((y, i) => y + sign * one.spread[i])}, chart.time));
        series.push({label: one.spreadName, class: "edge", stroke: "transparent", points: {show: false}});
      }
      bands.push({series: [series.length - 2, series.length - 1], fill: colourOf(s) + "33"});
    });
    const data = join(columns);
    const first = data[0][0];
    const last = data[0][data[0].length - 1];
    const whole = chart.whole || chart.categories;
    const margin = whole ? Math.max(0.6, 0.02 * (last - first)) : last > first ? (chart.series[0].style === "line" ? 0 : 0.03 * (last - first)) : chart.time ? 86400 : 1;
    const fromZero = chart.fromZero || chart.series.some((one) => one.style === "bars");
    frame(figure, chart, {
      height: 290, series: series, bands: bands,
      scales: {
        x: {time: !!chart.time, range: (u, low, high) => ((low <= first && high >= last) || last === first ? [first - margin, last + margin] : [low, high])},
        y: {range: (u, low, high) => (low === null ? [0, 1] : uPlot.rangeNum(fromZero ? Math.min(0, low) : low, fromZero ? Math.max(0, high) : high, 0.1, true))},
      },
    }, data);
    figure.querySelectorAll(".u-series").forEach(function (row, s) {
      if (row.classList.contains("edge")) row.remove();
      else if (s > 0) row.querySelector(".u-marker").style.cssText = "border:0;background:" + look(chart, chart.series[s - 1], s - 1).stroke;
    });
  }

  const charts = Array.from(document.querySelectorAll("figure"), function (figure) {
    const chart = JSON.parse(figure.firstElementChild.textContent);
    chart.series.forEach(function (one, s) {
      one.x = one.x ? decode(one.x, Float64Array) : chart.series[s - 1].x;
      one.y = decode(one.y, Float32Array);
      one.spread = one.spread && decode(one.spread, Float32Array);
      one.cells = one.cells && Float32Array.from(decode(one.cells, Int16Array), (millikelvin) => (millikelvin === -32768 ? NaN : millikelvin / 1000));
    });
    figure.className = chart.rows ? "plane" : chart.cell ? "map" : "";
    return Object.assign(chart, {figure: figure});
  });

  // A canvas keeps its colours, so each plot is drawn anew for another scheme and for paper, with its zoom and its hidden series.
  function draw(chart) {
    const {figure, drawn} = chart;
    if (drawn) drawn.destroy();
    figure.replaceChildren(figure.firstElementChild);
    const heading = caption(figure, chart, chart.x.startsWith("Wavenumber") || chart.marks ? "drag to zoom, double-click to reset" : "");
    (chart.rows ? plane : chart.cell ? heat : plot)(figure, chart, heading);
    if (drawn && drawn.scales.x.min !== null) {
      drawn.series.forEach((one, s) => s > 0 && !one.show && chart.drawn.setSeries(s, {show: false}));
      chart.drawn.setScale("x", {min: drawn.scales.x.min, max: drawn.scales.x.max});
    }
  }

  let drawnDark = dark();
  function recolour() {
    if (drawnDark !== dark()) charts.forEach(draw);
    drawnDark = dark();
  }

  charts.forEach(draw);
  scheme.addEventListener("change", recolour);
  for (const name of ["beforeprint", "afterprint"]) {
    window.addEventListener(name, function () {
      page.toggle("printing", name === "beforeprint");
      recolour();
    });
  }
  window.addEventListener("resize", () => charts.forEach(({figure, drawn}) => drawn && drawn.setSize({width: figure.clientWidth, height: drawn.height})));
})();
