/** The timing table: every check, measured against the datasheet. */
import type { Check, Report } from '../../../decoders/report/report.ts';
import { type Markup, markup, type Part } from '../markup.ts';
import {
  citationOf,
  isProblem,
  limitsOf,
  marginOf,
  meanOf,
  measuredOf,
  nameOf,
  shareOf,
  statusWord,
  tallyOf,
} from '../wording/checks.ts';
import { badge, bounded, KB, type Section } from './parts.ts';

const COLUMNS = ['Min', 'Typ', 'Max'];

/** The first takes every problem. The others take the rest, by id. */
const GROUPS = [
  { title: 'Problems', ids: /^$/ },
  { title: 'As the host was asked', ids: /^host\./ },
  { title: 'Clock', ids: /^clock\./ },
  { title: 'Line', ids: /^h\./ },
  { title: 'Field', ids: /^v\./ },
  { title: 'Setup and hold', ids: /\.(setup|hold)$/ },
  { title: 'Serial bus', ids: /^spi\./ },
  { title: 'Capture and settings', ids: /^/ },
];

function groupOf({ id, status }: Check): number {
  return isProblem(status) ? 0 : GROUPS.findIndex(({ ids }) => ids.test(id));
}

export function checksSection({ checks }: Report): Section | null {
  if (checks.length === 0) return null;
  const blank = checks.filter((check) => statusWord(check) === 'skipped');
  const listed = checks
    .filter((check) => statusWord(check) !== 'skipped')
    .map((check) => ({ check, group: groupOf(check) }))
    .sort((a, b) => a.group - b.group);
  const rows = bounded(listed, 300 * KB, 'check', ({ check, group }, i) => {
    const heading = markup`<tr class="group ${group > 0 && 'fine'}"><th colspan="8">${GROUPS[group].title}</th></tr>`;
    return markup`${(i === 0 || listed[i - 1].group !== group) && heading}${row(check)}`;
  });
  const skipped = bounded(blank, 30 * KB, 'check', ({ message }) => markup`<li>${message}</li>`);

  const filter = markup`<div class="controls">
    <label><input type="checkbox" id="only-problems"> Only problems</label></div>`;
  const table = markup`<div class="card"><table class="checks">
    <thead><tr><th>Status</th><th>Check</th><th class="number">Worst measured</th>
    ${COLUMNS.map((title) => markup`<th class="number">${title}</th>`)}
    <th class="number">Margin</th><th>Source</th></tr></thead>
    <tbody>${rows.shown}</tbody></table></div>`;
  const body = markup`${listed.at(0)?.group === 0 && filter}
    <p class="aside">${tallyOf(checks)}. A check passes only if the whole range that the samples
    allow is legal, and fails only if none of it is.</p>
    ${listed.length > 0 && table}${rows.note}
    ${
      blank.length > 0 &&
      markup`<details class="card"><summary>Not checked: ${blank.length}</summary>
      <ul>${skipped.shown}</ul>${skipped.note}</details>`
    }`;
  return { id: 'timing', title: 'Timing', body };
}

function row(check: Check): Markup {
  const { id, status, message, limit, waived } = check;
  const measured = measuredOf(check);
  const [mean, share] = [meanOf(check), shareOf(check)];
  const asides = [mean && `mean ${mean}`, share && `${share} times`].filter(Boolean);
  const cell = (label: string, content: Part): Markup =>
    markup`<td class="number" data-label="${label}">${content}</td>`;
  const figures = measured
    ? [
        cell('Worst', [measured, asides.map((aside) => markup`<small>${aside}</small>`)]),
        limitsOf(check).map((value, i) => cell(COLUMNS[i], value)),
        cell('Margin', marginOf(check)),
      ]
    : markup`<td class="message" colspan="5">${message}</td>`;
  return markup`<tr class="${isProblem(status) ? `problem ${status}` : 'fine'}" title="${message}">
    <td>${badge(statusWord(check))}${waived && markup`<small>was ${waived}</small>`}</td>
    <th scope="row">${nameOf(check)} <code>${id}</code></th>${figures}
    <td class="source">${citationOf(check)}${limit?.assumed && ' (assumed)'}</td></tr>\n`;
}
