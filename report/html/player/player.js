// Steps through some runs of one trace, side by side. The report and the
// playground share it.
//
// A run has the keys of RunForPlayer in report/html/player_data.cc, and:
//   length     how many steps it has
//   scope      if those are only some of the trace's, which, as 'in the first
//   100 references' faults     the places of its faults, from 0 at(place)  that
//   step, and the frames that it shows, as {step, frames} stretch(from, to) the
//   steps at those places, without the last
/* global element, count, colourOfPolicy, drawCard */
/* exported Player */
'use strict';

class Player {
  // `onMove` hears of each change of position, and of practice mode.
  constructor(root, onMove = () => {}) {
    this.root = root;
    this.onMove = onMove;
    this.runs = [];
    this.policies = [];
    this.position = 0;
    // In practice mode: by run, the page that the student chose at this step.
    this.guesses = new Map();
    this.isWaiting = false;
    this.resetScore();
    this.timer = null;
    this.build();
    document.addEventListener('keydown', (event) => this.onKey(event));
    window.addEventListener('resize', () => this.draw());
    matchMedia('(prefers-color-scheme: dark)')
        .addEventListener('change', () => this.show(this.runs, this.policies));
  }

  get isPractice() {
    return this.practiceBox.checked;
  }
  set isPractice(isOn) {
    this.practiceBox.checked = isOn;
  }

  // `answered` has the positions whose answer has been given or shown.
  resetScore() {
    this.score = {right: 0, asked: 0, answered: new Set()};
  }

  // `policies` are all that the page has, for their colours.
  show(runs, policies, position = this.position) {
    if (runs !== this.runs) this.resetScore();
    this.runs = runs;
    this.policies = policies;
    this.root.hidden = runs.length === 0;
    for (const part of [this.strip, this.place, this.spoken])
      part.replaceChildren();
    for (const dialog of document.querySelectorAll('dialog.card'))
      dialog.close();
    this.bodies = runs.map(() => element('div'));
    this.cards.replaceChildren(...runs.map((run, index) => {
      this.bodies[index].style.display = 'contents';
      const card = element(
          'section.card', this.bodies[index],
          run.rule !== '' &&
              element(
                  'details', element('summary', 'The rule'),
                  element('p', run.rule)));
      card.style.setProperty('--colour', colourOfPolicy(run.policy, policies));
      return card;
    }));
    this.scores.hidden = runs.length < 2;
    this.scores.replaceChildren(
        element(
            'span', `Faults ${runs.length > 0 && runs[0].scope || 'in all'}:`),
        ...runs.map(({title, policy, faults}) => {
          const score = element(
              'span.score', `${title.replace('strong ', '')}: `,
              element('strong', count(faults.length)));
          score.style.setProperty('--colour', colourOfPolicy(policy, policies));
          return score;
        }));
    this.pause();
    this.goTo(position);
  }

  build() {
    const button = (name, text, action) => {
      const made = element(`button.${name}`, text);
      made.type = 'button';
      made.addEventListener('click', action);
      return made;
    };
    this.playButton = button('play', 'Play', () => this.togglePlay());
    this.forwardButton = button(
        'forward', 'Next \u2192', () => this.byHand(() => this.forward()));
    this.slider = Object.assign(element('input'), {type: 'range', min: 0});
    this.slider.setAttribute('aria-label', 'Reference');
    this.slider.addEventListener(
        'input', () => this.byHand(() => this.goTo(Number(this.slider.value))));
    this.practiceBox =
        Object.assign(element('input.practice'), {type: 'checkbox'});
    this.practiceBox.addEventListener('change', () => {
      this.resetScore();
      // From the last step there would be nothing to ask.
      this.byHand(
          () => this.goTo(
              this.isPractice && this.position === this.last ? 0 :
                                                               this.position));
    });
    this.place = element('span.place');
    this.strip = element('div.strip');
    this.strip.setAttribute('aria-hidden', 'true');
    this.scores = element('p.scores');
    this.cards = element('div.cards');
    this.spoken = element('p.unseen');
    this.spoken.setAttribute('aria-live', 'polite');
    const controls = element(
        'div.controls',
        button(
            'back', '\u2190 Back',
            () => this.byHand(() => this.goTo(this.position - 1))),
        this.playButton, this.forwardButton,
        button(
            'next-fault', 'Next fault',
            () => this.byHand(() => this.nextFault())),
        this.slider, this.place,
        element('label', this.practiceBox, ' Practice'));
    this.transport = element('div.transport', controls, this.strip);
    this.root.append(
        this.scores, this.transport, this.cards, this.spoken,
        element(
            'p.note.key',
            'Under each reference is its time. A page that was just loaded is bold, a hit is underlined or has a double border, and a page in the queue has a dashed one. ' +
                'A is the accessed bit, and D the dirty bit. Clearing A also drops the page from the TLB. Keys: \u2190 and \u2192 step, P plays, F finds the next fault, and Home and End jump.'));
  }

  get last() {
    return Math.min(...this.runs.map((run) => run.length)) - 1;
  }

  onKey(event) {
    const keys = new Map(Object.entries({
      ArrowLeft: () => this.goTo(this.position - 1),
      ArrowRight: () => this.forward(),
      Home: () => this.goTo(0),
      End: () => this.goTo(Infinity),
      f: () => this.nextFault(),
      F: () => this.nextFault(),
    }));
    const isTyping = event.target.matches &&
        event.target.matches(
            'textarea, select, input[type="text"], dialog, dialog *');
    if (isTyping || this.runs.length === 0 || event.ctrlKey || event.altKey ||
        event.metaKey)
      return;
    if (event.key === 'p' || event.key === 'P') this.togglePlay();
    if (!keys.has(event.key)) return;
    event.preventDefault();
    this.byHand(keys.get(event.key));
  }

  byHand(move) {
    this.pause();
    move();
  }

  // Moving on from an open question shows its answer.
  forward() {
    if (this.isWaiting) return this.reveal();
    if (this.position < this.last)
      this.goTo(this.position + 1, this.isPractice);
  }

  nextFault() {
    if (this.isWaiting) return this.reveal();
    const next = Math.min(...this.runs.map(
        (run) =>
            run.faults.find((fault) => fault > this.position) || Infinity));
    if (this.position < this.last) this.goTo(next, this.isPractice);
  }

  togglePlay() {
    if (this.timer !== null) return this.pause();
    if (this.position === this.last) this.goTo(0);
    this.playButton.textContent = 'Pause';
    this.timer = setInterval(() => {
      this.forward();
      if (this.isWaiting || this.position === this.last) this.pause();
    }, 1200);
  }

  pause() {
    clearInterval(this.timer);
    this.timer = null;
    this.playButton.textContent = 'Play';
  }

  // The runs that evict a page at this step, by a rule that a student can
  // follow.
  runsToAsk() {
    return this.runs.filter(
        (run) => this.position > 0 && !run.isRandom &&
            run.at(this.position).step.victims.length > 0);
  }

  goTo(position, mayAsk = false) {
    if (this.runs.length === 0) return;
    this.position = Math.max(0, Math.min(position, this.last));
    this.guesses.clear();
    this.isWaiting = mayAsk && this.runsToAsk().length > 0;
    this.draw();
    this.focusQuestion();
    this.onMove();
  }

  guess(run, page) {
    this.guesses.set(run, page);
    if (this.guesses.size === this.runsToAsk().length) return this.reveal();
    this.draw();
    this.focusQuestion();
  }

  reveal() {
    const isFirstTime = !this.score.answered.has(this.position);
    this.score.answered.add(this.position);
    for (const [run, page] of isFirstTime ? this.guesses : []) {
      ++this.score.asked;
      if (run.at(this.position)
              .step.victims.some((victim) => victim.page === page))
        ++this.score.right;
    }
    this.isWaiting = false;
    this.draw();
    this.forwardButton.focus({preventScroll: true});
    this.onMove();
  }

  focusQuestion() {
    const choice = this.cards.querySelector('button.frame:enabled');
    if (!choice) return;
    choice.focus({preventScroll: true});
    // The browser would scroll only as far as the one button, and does not know
    // that the controls cover the top of the window.
    const card = choice.closest('.card');
    const covered = getComputedStyle(this.transport).position === 'sticky' ?
        this.transport.offsetHeight :
        0;
    const question = card.querySelector('.sentence').getBoundingClientRect();
    const frames = choice.closest('.frames, .dial').getBoundingClientRect();
    if (question.top >= covered && frames.bottom <= innerHeight) return;
    const {top} = card.getBoundingClientRect();
    const hasRoomForTitle = frames.bottom - top <= innerHeight - covered;
    scrollBy(0, (hasRoomForTitle ? top : question.top) - covered - 1);
  }

  drawStrip(remOf) {
    const run = this.runs[0];
    const room = Math.max(
        3,
        Math.floor(
            remOf(this.strip) /
            Math.max(
                2.25, 0.65 * run.at(this.position).step.page.length + 1,
                0.42 * `${run.at(this.position).step.time}`.length + 1)));
    const first = Math.max(
        0,
        Math.min(this.position - Math.floor(room / 2), this.last + 1 - room));
    this.strip.replaceChildren();
    for (let at = first; at < Math.min(first + room, this.last + 1); ++at) {
      const {page, write, time} = run.at(at).step;
      const chip = element(
          `span.page.${
              at === this.position   ? 'now' :
                  at < this.position ? 'past' :
                                       ''}`,
          page, write && 'w', element('small', `${time}`));
      chip.addEventListener('click', () => this.byHand(() => this.goTo(at)));
      this.strip.append(chip);
    }
  }

  draw() {
    if (this.runs.length === 0) return;
    const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
    const remOf = (node) => node.clientWidth / rem;
    const width = remOf(this.cards.firstChild);
    this.drawStrip(remOf);
    Object.assign(this.slider, {max: this.last, value: this.position});
    const {right, asked} = this.score;
    const timeAt = (place) => count(this.runs[0].at(place).step.time);
    const range = this.runs[0].scope ?
        `(only ${timeAt(0)} to ${timeAt(this.last)} are here)` :
        `of ${count(this.last + 1)}`;
    this.place.textContent = `Reference ${timeAt(this.position)} ${range}` +
        (this.isPractice && asked > 0 ? `. Right: ${right} of ${asked}` : '');
    this.forwardButton.textContent = this.isWaiting ? 'Show me' : 'Next \u2192';
    const asking = this.isWaiting ? this.runsToAsk() : [];
    this.runs.forEach((run, index) => {
      const guess = this.guesses.get(run);
      const question = asking.includes(run) && {
        step: run.at(this.position).step,
        guess,
        onGuess: (page) => this.guess(run, page)
      };
      this.bodies[index].replaceChildren(...drawCard(
          run, this.position,
          {isOn: this.isPractice, isWaiting: this.isWaiting, question, guess},
          width));
    });
    this.spoken.textContent =
        this.runs
            .map(
                (run, index) => `${run.title}. ${
                    this.bodies[index].querySelector('.sentence').textContent}`)
            .join(' ');
  }
}
