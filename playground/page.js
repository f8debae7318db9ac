// The page's form and its address. Each setting has a field with its name as
// the id, and the same name in the address.
/* global element, byId, Player, PRESETS, startEngine, runsFor, listOf */
'use strict';

// For a test, or for the console: a promise of the function that asks the
// engine.
const engine = startEngine();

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

  // A long file would make the box slow, so it is kept here while the box is
  // empty.
  let longFile = '';
  const settings = () => Object.fromEntries(Object.keys(DEFAULTS).map(
      (name) => [name, byId(name).value || (name === 'refs' ? longFile : '')]));

  function setReferences(text, fileName) {
    const isLong = fileName !== undefined && text.length > LONGEST_IN_ADDRESS;
    longFile = isLong ? text : '';
    byId('refs').value = isLong ? '' : text;
    byId('refs').placeholder =
        isLong ? `${fileName} is open. Type here to replace it.` : '';
  }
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
      if (kept.refs.length > LONGEST_IN_ADDRESS) kept.refs = '';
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

  function update(position = player.position) {
    const values = settings();
    const {runs, problems, notes} = runsFor(values, ask);
    const preset = PRESETS.find(
        (one) => Object.entries({...DEFAULTS, ...one.settings})
                     .every(([name, value]) => values[name] === value));
    [...byId('presets').children].forEach(
        (link, index) =>
            link.setAttribute('aria-current', PRESETS[index] === preset));
    const remarks = notes.map((note) => `Note: ${note}.`);
    if (values.refs.length > LONGEST_IN_ADDRESS)
      remarks.push(
          'These references are too many for the address, so a link will not hold them.');
    say('problem', problems);
    say('caption', preset ? [preset.caption] : remarks);
    drawPolicies();
    player.show(runs, runs.map((run) => run.policy), position);
    saveInAddress();
  }

  function loadFromAddress() {
    const values = new URLSearchParams(location.hash.slice(1));
    for (const [name, value] of Object.entries(DEFAULTS))
      byId(name).value = values.has(name) ? values.get(name) : value;
    setReferences(byId('refs').value);
    player.isPractice = values.get('practice') === 'on';
    update((parseInt(values.get('step'), 10) || 1) - 1);
  }

  async function openFile(file) {
    if (!file) return;
    const bytes =
        new Uint8Array(await file.slice(0, LARGEST_FILE).arrayBuffer());
    const encoding = {
      '255,254': 'utf-16le',
      '254,255': 'utf-16be'
    }[bytes.slice(0, 2).join()] ||
        'utf-8';
    let text;
    try {
      // As a stream, because the slice may end within a character.
      text = new TextDecoder(encoding, {fatal: true}).decode(bytes, {
        stream: true
      });
    } catch (error) {
      text = '\0';
    }
    if (text.includes('\0'))
      return say('problem', [
        `${file.name} is not text in UTF-8 or UTF-16. Unpack it, or turn it into text with: pagesim convert FILE`
      ]);
    const isCut = file.size > LARGEST_FILE;
    setReferences(
        isCut ?
            text.slice(
                0,
                Math.max(text.lastIndexOf('\n'), 0) || text.lastIndexOf(' ')) :
            text,
        file.name);
    update(0);
    if (isCut)
      say('caption', [
        byId('caption').textContent,
        'Only the first 4 MiB of the file were read.'
      ]);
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
    byId('refs').addEventListener('input', () => {
      if (longFile !== '') setReferences(byId('refs').value);
    });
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
  }

  fillChoices();
  listen();
  loadFromAddress();
})();
