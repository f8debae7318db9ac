// Draws the machine as one step leaves it. report/html/player_data.cc says what
// a step holds.
/* global element */
/* exported drawMachine, CLASS_OF_MARK */
'use strict';

const CLASS_OF_MARK = {
  l: 'loaded',
  h: 'hit',
  w: 'in-window'
};

// With `question`, it draws the machine before the step, and the frames are
// buttons that call `question.onGuess(page)`, if there is such a function.
const drawMachine = (() => {
  const BITS = {accessed: 'A', dirty: 'D'};
  const MOST_ON_DIAL = 8;

  const part = (name, kind, ...children) =>
      [element('div.part-name', name),
       element(`div.part.${kind}`, ...children)];

  const withHint = (name, hint) =>
      element('span', name, element('br'), element('small', hint));
  const faint = (text) => element('span.note', text);

  function chips({pages, length}, chipOf) {
    if (length === 0) return [faint('empty')];
    return [
      ...pages.map(chipOf),
      length > pages.length && faint(`+${length - pages.length}`)
    ];
  }

  function drawQueue(window) {
    return part(
        withHint('Prefetch queue', 'the window'), 'queue',
        ...chips(window, (page) => element('span.page.in-window', page)));
  }

  function drawTlb({step, question}) {
    const {result, frames} = step.tlb;
    const entry = (page, place) => {
      const state = question || page !== step.page ? '' :
          result === 'hit'                         ? 'hit' :
                                                     'loaded';
      return element(
          `span.page.${state}`, page,
          element('small', ` \u2192 ${frames[place]}`));
    };
    return part(
        'TLB', 'tlb',
        ...(frames ? chips(step.tlb, entry) : [faint('too large to draw')]),
        !question && element('span.verdict', result));
  }

  // A long trace has too many pages, and shows only those in the frames that
  // are drawn.
  function drawPageTable({run, step, frameOf, question}) {
    const pages = run.pages.length > 0 ? run.pages : [
      ...frameOf.keys()
    ].sort((a, b) => a.localeCompare(b, 'en', {numeric: true}));
    const now = (question ? question.step : step).page;
    const entry = (page) => {
      const isPresent = frameOf.has(page);
      const made = element(
          `span.entry.${isPresent ? '' : 'absent'}.${
              page === now ? 'now' : ''}`,
          element('b', page),
          element('span', isPresent ? `${frameOf.get(page)}` : '\u2013'));
      made.title = `Page ${page} is ${
          isPresent ? `in frame ${frameOf.get(page)}` : 'not in memory'}`;
      return made;
    };
    return part(
        withHint(
            'Page table',
            run.pages.length > 0 ? 'page / frame' : 'for the frames below'),
        'page-table', ...pages.map(entry));
  }

  // Its bits, and then the numbers that the policy keeps for it.
  function factsOfFrame(step, frame) {
    const isBit = ({name}) => name === 'accessed' || name === 'dirty';
    const bits = step.columns.filter(isBit).filter(
        ({name, values}) => name !== 'dirty' || values.includes('1'));
    return [
      element(
          'small',
          ...bits.map(
              ({name, values}) => element(
                  `span.bit.${values[frame] === '1' ? 'set' : ''}`,
                  `${BITS[name]}=${values[frame] || 0}`))),
      ...step.columns.filter((column) => !isBit(column))
          .map(({name,
                 values}) => element('small', `${name} ${values[frame] || 0}`)),
    ];
  }

  function drawFrame({step, frames, question}, place, showsHand) {
    const page = step.memory[place];
    const frame = frames[place];
    const state = !question ?
        CLASS_OF_MARK[step.marks[place]] :
        question.step.window.pages.includes(page) && 'in-window';
    const victim = !question && step.victims.find((one) => one.frame === frame);
    const asks = question && question.onGuess && page !== null;
    const box = element(
        `${asks ? 'button' : 'div'}.frame.${state || ''}`,
        element(
            'small',
            `${showsHand && step.hand === frame ? '\u25B6 ' : ''}frame ${
                frame}`),
        element(
            page !== null && page.length > 3 ? 'b.long' : 'b',
            victim ? element('s', victim.page) : false, victim ? ' ' : '',
            page === null ? '\u00a0' : page),
        ...(page === null ? [] : factsOfFrame(step, frame)));
    if (asks) {
      box.setAttribute('aria-label', `Evict page ${page} from frame ${frame}`);
      box.classList.toggle('guessed', question.guess === page);
      box.disabled = question.guess !== undefined;
      box.addEventListener('click', () => question.onGuess(page));
    }
    return box;
  }

  function svg(tag, attributes, ...children) {
    const made = document.createElementNS('http://www.w3.org/2000/svg', tag);
    for (const [name, value] of Object.entries(attributes))
      made.setAttribute(name, value);
    made.append(...children);
    return made;
  }

  // Frame 0 is at the top, and the hand turns clockwise.
  function drawDial(view) {
    const {step, frames} = view;
    const isCrowded = frames.length > 6;
    const radius = isCrowded ? 40 : 35;
    const hand = svg('path', {
      d: `M-2 3 V${26 - radius} H-5 L0 ${17 - radius} L5 ${
          26 - radius} H2 V3 Z`,
      transform: `rotate(${360 * step.hand / frames.length})`
    });
    const dial = element(
        `div.dial.${isCrowded ? 'crowded' : ''}`,
        svg('svg', {
          viewBox: '-50 -50 100 100',
          role: 'img',
          'aria-label': `The hand is at frame ${step.hand}`
        },
            svg('circle', {r: radius}), hand));
    dial.style.setProperty('--size', `${frames.length > 4 ? 19 : 14.5}rem`);
    frames.forEach((_, place) => {
      const angle = 2 * Math.PI * place / frames.length;
      const box = dial.appendChild(drawFrame(view, place, false));
      box.style.left = `${50 + radius * Math.sin(angle)}%`;
      box.style.top = `${50 - radius * Math.cos(angle)}%`;
    });
    return dial;
  }

  function drawFrames(view) {
    const {step, frames} = view;
    // A frame with numbers of the policy's own is too tall for a crowded dial.
    const room =
        step.columns.every(({name}) => name in BITS) ? MOST_ON_DIAL : 6;
    if ('hand' in step && step.lists.length === 0 && frames.length <= room)
      return [element(
          'div.dial-row', element('div.part-name', 'Frames'), drawDial(view))];
    return part(
        'Frames', 'frames',
        ...frames.map((_, place) => drawFrame(view, place, true)));
  }

  // A fault evicts the first page of an order that is not in the window. The
  // window moves on before then, so with lookahead no page can be named yet.
  function drawList({run, step, frameOf, question}, list) {
    const isOrder = list.name === 'order' && !('hand' in step);
    if (question && isOrder) return [];
    const chip = (page) => element(
        `span.page.${step.window.pages.includes(page) ? 'in-window' : ''}`,
        'hand' in step && frameOf.get(page) === step.hand && '\u25B6 ', page);
    if (!isOrder) return part(list.name, 'list', ...chips(list, chip));
    return part(
        run.hasWindow ? 'Order' : withHint('Order', 'next out first'), 'list',
        ...chips(list, chip),
        run.hasWindow &&
            element(
                'small.note.wide',
                'A fault evicts the first of these that is not in the queue at that time.'));
  }

  return (run, {step, frames}, question) => {
    const frameOf =
        new Map(step.memory.map((page, place) => [page, frames[place]])
                    .filter(([page]) => page !== null));
    const view = {run, step, frames, frameOf, question};
    return element(
        'div.machine',
        ...(run.hasWindow ?
                drawQueue((question ? question.step : step).window) :
                []),
        ...(step.tlb.result === 'none' ? [] : drawTlb(view)),
        ...drawPageTable(view), ...drawFrames(view),
        ...step.lists.flatMap((list) => drawList(view, list)),
        ...step.numbers.flatMap(
            ({name, value}) => part(name, 'number', value)));
  };
})();
