// The textbook's table, with a column for each reference and a row for each
// frame.
/* global element, count, CLASS_OF_MARK */
/* exported drawRecentSteps, showWholeTable */
'use strict';

const [drawRecentSteps, showWholeTable] = (() => {
  const MOST_COLUMNS = 2000;

  // Each row is a label, and then a text and a class for each step.
  function rowsOf(steps, frames) {
    const row = (label, textOf, classOf = () => '') => ({
      label,
      cells: steps.map((step) => ({text: textOf(step), mark: classOf(step)}))
    });
    return [
      row('page', (step) => step.page + (step.write ? 'w' : '')),
      ...frames.map(
          (frame, place) =>
              row(`frame ${frame}`, (step) => step.memory[place] || '',
                  (step) => CLASS_OF_MARK[step.marks[place]] || '')),
      row('fault', (step) => step.fault ? 'F' : ''),
    ];
  }

  function drawTable(steps, frames, now) {
    return element(
        'table',
        ...rowsOf(steps, frames)
            .map(
                ({label, cells}) => element(
                    'tr', element('th', label),
                    ...cells.map(
                        ({text, mark}, at) => element(
                            `td.${mark}.${steps[at] === now ? 'now' : ''}`,
                            text)))));
  }

  // How many columns like `steps` fit in `width`, which is in rem.
  function roomFor(steps, width) {
    const longest = Math.max(...steps.map(
        (step) => Math.max(
            step.page.length + (step.write ? 1 : 0),
            ...step.memory.map((page) => page === null ? 0 : page.length))));
    return Math.max(
        1, Math.floor((width - 5.4) / Math.max(1.45, 0.6 * longest + 0.5)));
  }

  const spanOf = (steps) => steps.length === 1 ?
      `Reference ${count(steps[0].time)}` :
      `References ${count(steps[0].time)} to ${count(steps.at(-1).time)}`;

  // As many columns as fit, and end at `shown`.
  function drawRecent(run, shown, width, onWhole) {
    const {step: last, frames} = run.at(shown);
    const steps = [last];
    for (let at = shown - 1; at >= 0; --at) {
      const {step} = run.at(at);
      if (roomFor([step, ...steps], width) <= steps.length) break;
      steps.unshift(step);
    }
    const button =
        Object.assign(element('button.whole', 'Whole table'), {type: 'button'});
    button.addEventListener('click', onWhole);
    return element(
        'div.history', drawTable(steps, frames, last),
        element(
            'p.note',
            element(
                'span.span',
                `${spanOf(steps)}${steps[0].time > 1 ? ' only' : ''}.`),
            button));
  }

  // A spreadsheet would run a name such as =A1 as a formula.
  const asCell = (text) => /^[=+\-@"]/.test(text) ? `'${text}` : text;

  function copyButton(steps, frames) {
    const button = element('button.copy', 'Copy');
    const rows = [
      {label: 'time', cells: steps.map(({time}) => ({text: `${time}`}))},
      ...rowsOf(steps, frames)
    ];
    const text =
        rows.map(
                ({label,
                  cells}) => [label, ...cells.map((cell) => asCell(cell.text))]
                                 .join('\t') +
                    '\n')
            .join('');
    // navigator.clipboard is missing where the page is served without TLS.
    button.addEventListener('click', () => {
      const fill = (event) => {
        event.clipboardData.setData('text/plain', text);
        event.preventDefault();
      };
      document.addEventListener('copy', fill);
      button.textContent =
          document.execCommand('copy') ? 'Copied' : 'Not copied';
      document.removeEventListener('copy', fill);
    });
    return button;
  }

  // Opens a dialog with the steps before `end`. If they are too many, it has
  // those around `shown`.
  function showWhole(run, shown, end) {
    const from =
        Math.max(0, Math.min(shown - MOST_COLUMNS / 2, end - MOST_COLUMNS));
    const steps = run.stretch(from, Math.min(end, from + MOST_COLUMNS));
    const {frames} = run.at(shown);
    const close = element('button.close', 'Close');
    const limit = steps.length < end ?
        ` A table holds at most ${count(MOST_COLUMNS)}.` :
        end < run.length ? ' Practice hides the rest.' :
                           '';
    const blocks = element('div.history');
    const dialog = element(
        'dialog.card',
        element(
            'header', element('h3', run.title),
            element('span', copyButton(steps, frames), ' ', close)),
        element('p.note', `${spanOf(steps)}.${limit}`), blocks);
    close.addEventListener('click', () => dialog.close());
    dialog.addEventListener('close', () => dialog.remove());
    document.body.appendChild(dialog).showModal();
    const room = roomFor(
        steps,
        blocks.clientWidth /
            parseFloat(getComputedStyle(document.documentElement).fontSize));
    for (let at = 0; at < steps.length; at += room) {
      const block = steps.slice(at, at + room);
      blocks.append(drawTable(block, frames, null));
      if (steps.length > room)
        blocks.lastChild.createCaption().textContent = spanOf(block);
    }
  }

  return [drawRecent, showWhole];
})();
