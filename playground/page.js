// The page's form and its address. Each setting has a field with its name as
// the id, and the same name in the address.
/* global element, byId, Player, PRESETS, startEngine, runsFor, listOf */
'use strict';

// For a test, or for the console: a promise of the function that asks the
// engine.
let engine = startEngine();

(async () => {
  const DEFAULTS = PRESETS[0].settings;
  const USUAL_POLICIES = ['fifo', 'lru', 'opt', 'clock', 'lfu', 'random'];
  const LONGEST_IN_ADDRESS = 8000;
  const LARGEST_FILE = 4 << 20;

  function say(id, sentences) {
    byId(id).textContent = sentences.join(id === 'problem' ? '\n' : ' ');
    byId(id).hidden = sentences.length === 0;
  }

  let ask;
  try {
    ask = await engine;
  } catch (error) {
    return say(
        'problem',
        [`This browser cannot run the engine, which needs WebAssembly: ${
            error.message}`]);
  }

  // The file that is open, as its name, its bytes in base64, whether it
  // `isCut`, and whether it `isInBox`. A long one would make the box slow.
  let file = null;
  // After a reload: the name of the file that the address could not hold.
  let lostFile = null;
  const settings = () => Object.fromEntries(
      Object.keys(DEFAULTS).map((name) => [name, byId(name).value]));

  function setFile(opened) {
    file = opened;
    lostFile = null;
    byId('refs').placeholder = file && !file.isInBox ?
        `${file.name} is open. Type here to replace it.` :
        '';
  }
  const fitsAddress = () => (!file || file.isInBox) &&
      byId('refs').value.length <= LONGEST_IN_ADDRESS;

  const addressOf = (values) => '#' +
      new URLSearchParams(Object.entries(values))
          .toString()
          .replace(/%2C/g, ',')
          .replace(/%3A/g, ':');

  // Browsers refuse a page that changes its address many times a second.
  let addressTimer = null;
  function saveInAddress() {
    clearTimeout(addressTimer);
    addressTimer = setTimeout(() => {
      const values = Object.entries(settings())
                         .filter(
                             ([name, value]) => value !== DEFAULTS[name] ||
                                 ['refs', 'policy', 'frames'].includes(name));
      // A question that is open is asked again, and not given away.
      values.push(['step', player.position + (player.isWaiting ? 0 : 1)]);
      if (player.isPractice) values.push(['practice', 'on']);
      const kept = Object.fromEntries(values);
      if (!fitsAddress() || lostFile !== null)
        Object.assign(
            kept, {refs: '', file: file ? file.name : lostFile || ''});
      history.replaceState(null, '', addressOf(kept));
    }, 150);
  }
  const player = new Player(byId('player'), saveInAddress);

  function togglePolicy(policy) {
    const chosen = listOf(byId('policy').value);
    byId('policy').value =
        (chosen.includes(policy) ? chosen.filter((other) => other !== policy) :
                                   [...chosen, policy])
            .join(',');
    update();
  }

  // A button that is there already stays, and so keeps the focus.
  function drawPolicies() {
    const chosen = listOf(byId('policy').value);
    const wanted = [...new Set([...USUAL_POLICIES, ...chosen])];
    const chips = byId('chips');
    for (const chip of [...chips.children]) {
      if (!wanted.includes(chip.textContent)) chip.remove();
    }
    for (const policy of wanted.filter(
             (one) => ![...chips.children].some(
                 (chip) => chip.textContent === one))) {
      const chip = chips.appendChild(
          Object.assign(element('button', policy), {type: 'button'}));
      chip.addEventListener('click', () => togglePolicy(policy));
    }
    for (const chip of chips.children)
      chip.setAttribute('aria-pressed', chosen.includes(chip.textContent));
  }

  // No count of an earlier input may stay beside a message.
  function showFailure(problem) {
    player.show([], []);
    say('problem', [problem]);
    say('caption', []);
  }

  // An engine that has aborted cannot be trusted again.
  function recover(error) {
    showFailure(
        `pagesim failed on this input, which is a fault of ours: ${error}`);
    ask = null;
    const restarted = engine = startEngine();
    restarted.then((fresh) => {
      if (engine === restarted) ask = fresh;
    }, () => {});
  }

  function update(position = player.position) {
    if (ask === null) return engine.then(() => update(position), () => {});
    try {
      showRuns(position);
    } catch (error) {
      recover(error.message);
    }
    drawPolicies();
    saveInAddress();
  }

  function showRuns(position) {
    if (lostFile !== null)
      return showFailure(
          lostFile === '' ?
              'The references were too many to keep in the address. Paste them again.' :
              `A link cannot hold the file ${
                  lostFile}, and nor does a reload keep it. Open or drop it again.`);
    const values = settings();
    const {runs, problems, notes} = runsFor(values, file, ask);
    const preset = PRESETS.find(
        (one) => Object.entries({...DEFAULTS, ...one.settings})
                     .every(([name, value]) => values[name] === value));
    [...byId('presets').children].forEach(
        (link, index) =>
            link.setAttribute('aria-current', PRESETS[index] === preset));
    const remarks = notes.map((note) => `Note: ${note.replace(/\.$/, '')}.`);
    if (!fitsAddress() && runs.length > 0)
      remarks.push(
          'These references do not fit the address, so a link or a reload will not keep them.');
    say('problem', problems);
    say('caption', preset ? [preset.caption] : remarks);
    player.show(runs, runs.map((run) => run.policy), position);
  }

  function loadFromAddress() {
    const values = new URLSearchParams(location.hash.slice(1));
    for (const [name, value] of Object.entries(DEFAULTS))
      byId(name).value = values.has(name) ? values.get(name) : value;
    setFile(null);
    if (byId('refs').value === '') lostFile = values.get('file');
    player.isPractice = values.get('practice') === 'on';
    update((parseInt(values.get('step'), 10) || 1) - 1);
  }

  // The start of a file that is too large, up to the end of a line or a word.
  function cutAtEndOfReference(bytes) {
    const end = Math.max(bytes.lastIndexOf(10), 0) ||
        Math.max(...[9, 13, 32, 44].map((byte) => bytes.lastIndexOf(byte)));
    // In UTF-16 a character takes two bytes.
    return bytes.subarray(0, bytes.includes(0) ? end - end % 2 : end);
  }

  // The engine decodes a file itself. The box only shows it, if it is short and
  // plain.
  function textForBox(bytes) {
    const encoding = {
      '255,254': 'utf-16le',
      '254,255': 'utf-16be'
    }[bytes.slice(0, 2).join()];
    const text = new TextDecoder(encoding).decode(bytes);
    return text.length <= LONGEST_IN_ADDRESS && !/[\0\ufffd]/.test(text) ?
        text :
        null;
  }

  async function openFile(chosen) {
    if (!chosen) return;
    const isCut = chosen.size > LARGEST_FILE;
    let bytes;
    try {
      bytes = new Uint8Array(await chosen.slice(0, LARGEST_FILE).arrayBuffer());
    } catch (error) {
      byId('refs').value = '';
      setFile(null);
      return showFailure(`${chosen.name} cannot be read: ${error.message}`);
    }
    if (isCut) bytes = cutAtEndOfReference(bytes);
    const text = textForBox(bytes);
    const base64 =
        btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
    byId('refs').value = text || '';
    setFile({name: chosen.name, base64, isCut, isInBox: text !== null});
    update(0);
  }

  function step(button) {
    const field = byId(button.dataset.field);
    const least = field.id === 'frames' ? 1 : 0;
    const numbers =
        (listOf(field.value).length > 0 ? listOf(field.value) : [least])
            .map(
                (item) => Math.max(
                    least,
                    (parseInt(item, 10) || 0) + Number(button.dataset.change)));
    field.value = [...new Set(numbers)].join(',');
    update();
  }

  function fillChoices() {
    const {policies, formats} = ask({ask: 'choices'});
    byId('others').append(
        new Option('more\u2026', ''),
        ...policies.filter(({name}) => !USUAL_POLICIES.includes(name))
            .map(
                ({name, summary}) =>
                    Object.assign(new Option(name), {title: summary})));
    byId('format').append(...formats.map((name) => new Option(name)));
    byId('presets').append(...PRESETS.map(
        (preset) => Object.assign(
            element('a', preset.name), {href: addressOf(preset.settings)})));
  }

  function listen() {
    byId('refs').addEventListener('input', () => setFile(null));
    for (const name of Object.keys(DEFAULTS))
      byId(name).addEventListener('input', () => update());
    byId('settings')
        .addEventListener('submit', (event) => event.preventDefault());
    byId('others').addEventListener('change', () => {
      const policy = byId('others').value;
      byId('others').value = '';
      if (policy !== '') togglePolicy(policy);
    });
    for (const button of document.querySelectorAll('[data-field]'))
      button.addEventListener('click', () => step(button));
    byId('open').addEventListener('click', () => byId('file').click());
    byId('file').addEventListener(
        'change', () => openFile(byId('file').files[0]).then(() => {
          byId('file').value = '';
        }));
    for (const type of ['dragover', 'dragleave', 'drop']) {
      document.addEventListener(type, (event) => {
        if (!event.dataTransfer.types.includes('Files')) return;
        event.preventDefault();
        document.body.classList.toggle('dropping', type === 'dragover');
        if (type === 'drop') openFile(event.dataTransfer.files[0]);
      });
    }
    window.addEventListener('hashchange', loadFromAddress);
    // The player asks the engine for more steps as it moves.
    window.addEventListener(
        'error', (event) => event.error && recover(event.error.message));
  }

  fillChoices();
  listen();
  loadFromAddress();
})();
