'use strict';
// Draws the page from the JSON before it. Text from the trace only ever becomes a text node.

/**
 * Every number in a sheet but a line or a lane is an index into its `texts`.
 * @typedef {[lane: number, style: number, label: number, cause: number]} Change
 * @typedef {[line: number, call: number, style: string, notes: number[], changes: Change[]]} Row
 * @typedef {{texts: string[], lanes: [lane: number, name: number][], rows: Row[]}} Sheet
 * @typedef {{name: string, since: number, why: string, waitingFor: string, notes: string[]}} Stuck
 * @typedef {{title: string, problem: ?string, stuck: Stuck[]}} Ending
 */

/** @param {string} id */
const byId = id => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * @param {Element} parent
 * @param {string} tag
 * @param {string} style
 * @param {string} text
 */
function add(parent, tag, style = '', text = '') {
    const child = parent.appendChild(document.createElement(tag));
    child.className = style;
    child.textContent = text;
    return child;
}

/** @param {Ending} ending */
function drawEnding(ending) {
    const summary = byId('summary');
    document.title = byId('title').textContent = ending.title;
    if (ending.problem)
        add(summary, 'p', 'problem', `The trace stops early. ${ending.problem}`);
    if (ending.stuck.length === 0)
        add(summary, 'p', '', 'At the end, no device is kept from drawing.');
    for (const device of ending.stuck) {
        const box = add(summary, 'div', 'stuck');
        const heading = add(box, 'b', '', `${device.name} has not drawn since `);
        add(heading, 'a', '', `line ${device.since}`).setAttribute('href', `#${device.since}`);
        add(box, 'p', '', `Why: ${device.why}`);
        add(box, 'p', '', `Waiting for: ${device.waitingFor}`);
        for (const note of device.notes)
            add(box, 'p', 'note', note);
    }
}

/**
 * Returns the table's row for the last line up to `wanted`, or else the first.
 * @param {Sheet} sheet
 * @param {number} wanted
 */
function drawSheet({texts, lanes, rows}, wanted) {
    const table = byId('lanes');
    /** @type {Map<number, string>} */
    const styles = new Map();
    table.replaceChildren();
    const head = add(table, 'tr');
    for (const name of ['Line', 'Call', ...lanes.map(([, name]) => texts[name])])
        add(head, 'th', '', name);
    let found = null;
    for (const [line, call, style, notes, changes] of rows) {
        const row = add(table, 'tr', style);
        add(row, 'td', 'line', String(line));
        const callCell = add(row, 'td', 'call', texts[call]);
        for (const note of notes)
            add(callCell, 'div', 'note', texts[note]);
        for (const [lane] of lanes) {
            const change = changes.find(([changed]) => changed === lane);
            if (change)
                styles.set(lane, texts[change[1]]);
            const cell = add(row, 'td', `lane ${styles.get(lane) ?? ''}`);
            if (change) {
                cell.classList.add('changed');
                add(cell, 'b', '', texts[change[2]]);
                cell.append(texts[change[3]]);
            }
        }
        if (!found || line <= wanted)
            found = row;
    }
    return found;
}

const sheets = [...document.querySelectorAll('script[data-line]')];
const firstLines = sheets.map(sheet => Number(sheet.getAttribute('data-line')));

/** Shows the line that the address names after its `#`. */
function show() {
    const wanted = Number(location.hash.slice(1)) || 0;
    const index = Math.max(0, firstLines.filter(line => line <= wanted).length - 1);
    const row = drawSheet(JSON.parse(sheets[index].textContent ?? ''), wanted);
    if (row && wanted > firstLines[index]) {
        row.classList.add('chosen');
        row.scrollIntoView();
    }
    byId('pager').hidden = sheets.length === 1;
    byId('place').textContent = `Sheet ${index + 1} of ${sheets.length}`;
    const goals = {first: 0, previous: index - 1, next: index + 1, last: sheets.length - 1};
    for (const [id, goal] of Object.entries(goals)) {
        byId(id).toggleAttribute('disabled', goal === index || !sheets[goal]);
        byId(id).onclick = () => location.hash = String(firstLines[goal]);
    }
}

drawEnding(JSON.parse(byId('ending').textContent ?? ''));
const lineBox = /** @type {HTMLInputElement} */ (byId('line'));
lineBox.onchange = () => location.hash = lineBox.value;
if (sheets.length > 0) {
    window.onhashchange = show;
    show();
}
