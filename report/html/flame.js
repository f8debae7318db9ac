// A flame graph that can be searched and zoomed. Callers are above the
// functions that they call, and a box is as wide as its share of the refaults.
/* global element, counted */
/* exported FlameGraph */
'use strict';

class FlameGraph {
  // `detail` describes the box that is pointed at, and `found` the search.
  constructor(area, detail, found) {
    Object.assign(this, {area, detail, found, sought: ''});
  }

  // Each row has a name, its refaults, and the place of its caller's row.
  show(rows) {
    const boxes =
        rows.map(([name, refaults]) => ({name, refaults, called: []}));
    boxes.slice(1).forEach((box, place) => {
      box.caller = boxes[rows[place + 1][2]];
      box.caller.called.push(box);
    });
    for (const {called} of boxes)
      called.sort((one, other) => other.refaults - one.refaults);
    this.root = boxes[0];
    this.zoomTo(this.root);
  }

  search(text) {
    this.sought = text.trim().toLowerCase();
    this.draw();
  }

  zoomTo(box) {
    this.widest = box;
    this.draw();
  }

  matches(box) {
    return this.sought !== '' && box !== this.root &&
        box.name.toLowerCase().includes(this.sought);
  }

  // A match within another one is not counted again.
  refaultsFound(box) {
    return this.matches(box) ?
        box.refaults :
        box.called.reduce((sum, inner) => sum + this.refaultsFound(inner), 0);
  }

  describe(refaults) {
    return `${counted(refaults, 'refault')}, ${
        (100 * refaults / this.root.refaults).toFixed(1)}% of all`;
  }

  // `left` and `width` are shares of the whole width.
  buttonOf(box, depth, left, width) {
    const button = element('button', width < 0.02 ? '' : box.name);
    const description = `${box.name}: ${this.describe(box.refaults)}`;
    Object.assign(
        button, {title: description, tabIndex: width < 0.02 ? -1 : 0});
    button.classList.toggle('found', this.matches(box));
    Object.assign(button.style, {
      top: `${depth * FlameGraph.ROW_REMS}rem`,
      left: `${100 * left}%`,
      width: `${100 * width}%`,
    });
    for (const pointing of ['mouseenter', 'focus'])
      button.addEventListener(
          pointing, () => this.detail.textContent = description);
    button.addEventListener('click', () => {
      this.zoomTo(box);
      this.area.querySelector(':not(.caller)').focus({preventScroll: true});
    });
    return button;
  }

  draw() {
    const callers = [];
    for (let box = this.widest.caller; box; box = box.caller)
      callers.unshift(box);
    const buttons =
        callers.map((box, depth) => this.buttonOf(box, depth, 0, 1));
    for (const button of buttons) button.classList.add('caller');
    let rows = 0;
    const add = (box, depth, left) => {
      const width = box.refaults / this.widest.refaults;
      if (width < 0.002) return;
      rows = Math.max(rows, depth + 1);
      buttons.push(this.buttonOf(box, depth, left, width));
      for (const inner of box.called) {
        add(inner, depth + 1, left);
        left += inner.refaults / this.widest.refaults;
      }
    };
    add(this.widest, callers.length, 0);
    this.area.replaceChildren(...buttons);
    this.area.style.height = `${rows * FlameGraph.ROW_REMS}rem`;
    this.detail.textContent =
        'A function is below its caller. Click one to zoom in, and one above it to zoom out.';
    this.found.textContent = this.sought === '' ?
        '' :
        `found in ${this.describe(this.refaultsFound(this.root))}`;
  }
}
FlameGraph.ROW_REMS = 1.4;
