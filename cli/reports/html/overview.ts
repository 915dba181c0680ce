/** The first screen: the verdict, what is wrong and what to do, beside what was seen. */
import type { Report } from '../../../decoders/report/report.ts';
import { type Markup, markup, type Part } from '../markup.ts';
import { reducedPng } from '../png.ts';
import {
  detailsOf,
  type ExplainedCause,
  explainedCauses,
  marginOf,
  measuredOf,
  nameOf,
  waiversOf,
} from '../wording/checks.ts';
import { factsOf, notesOf } from '../wording/facts.ts';
import { standardsOf } from '../wording/host.ts';
import { badge, bounded, bulletList, dataUrl, definitions, KB } from './parts.ts';

/** `drawn` holds the indexes of the checks that have a waveform on the page. */
export function overview(report: Report, drawn: ReadonlySet<number>): Markup {
  const { verdict, capture, panel, host, summary } = report;
  const causes = bounded(explainedCauses(report), 150 * KB, 'cause', (cause) => card(cause, drawn));
  const remarks = [
    remark('Tightest margins', report.causes.length > 0 ? [] : tightest(report)),
    remark('Waived', waiversOf(report)),
    remark('Notes on the capture', notesOf(report)),
  ];
  const facts = markup`<div class="card prose">${definitions(factsOf(report), 'facts')}</div>`;
  const picture = preview(report);
  // The facts go to whichever column is the shorter.
  const factsAtRight = report.causes.length > (picture ? 1 : 0);
  const columns = [
    [causes.shown, causes.note, !factsAtRight && facts, remarks],
    (picture ?? factsAtRight) && [picture, factsAtRight && facts],
  ];
  return markup`<header class="${verdict}">
    <h1>${badge(verdict)} <span>${capture.name}
    <small>${(panel ?? host) ? `against ${standardsOf(report)}` : 'with no panel profile'}</small></span></h1>
    <p>${summary}</p>
    </header>
    <div class="overview">${columns.map((column) => column && markup`<div>${column}</div>`)}</div>`;
}

function card(cause: ExplainedCause, drawn: ReadonlySet<number>): Markup {
  const { status, id, title, message, checks } = cause;
  const shown = checks.find((index) => drawn.has(index));
  const rows = detailsOf(cause).map(([label, text]): [string, Part] => {
    if (label === 'Fix' || label === 'Or') return [label, markup`<b>${text}</b>`];
    const link = label === 'Where' && shown !== undefined;
    return [label, [text, link && markup` <a class="jump" href="#waveform-${shown}">waveform</a>`]];
  });
  return markup`<article class="card cause ${status}">
    <h2>${badge(status)} <span>${title}</span> <code>${id}</code></h2>
    <p>${message}</p>
    ${definitions(rows, 'facts')}
    </article>`;
}

/** What a healthy board has least to spare of, for the size of the limit. */
function tightest({ checks }: Report): string[] {
  const spare = checks.flatMap((check) => {
    const { status, margin, worst, unit } = check;
    // A count of clocks or lines does not drift with temperature.
    const drifts = unit !== 'clocks' && unit !== 'lines' && unit !== 'fields';
    return status === 'pass' && drifts && margin !== null && worst
      ? { check, share: margin / worst.value }
      : [];
  });
  spare.sort((a, b) => a.share - b.share);
  return spare
    .slice(0, 3)
    .map(({ check }) => `${nameOf(check)}: ${measuredOf(check)}, margin ${marginOf(check)}`);
}

function remark(title: string, items: readonly string[]): Part {
  if (items.length === 0) return null;
  return markup`<div class="card prose"><h2>${title}</h2>${bulletList(items, 30 * KB)}</div>`;
}

/** The picture that best shows the fault: as the glass would have it, where that is known. */
function preview({ evidence, frames }: Report): Part {
  const pictures = evidence?.pictures ?? [];
  const whole = pictures.filter(({ frame }) => frames[frame].complete);
  const picture =
    whole.find(({ raster }) => raster.faultyLines.length > 0) ?? whole.at(0) ?? pictures.at(0);
  if (!picture) return null;
  const { width, height } = frames[picture.frame];
  const caption = picture.panelPng ? 'as the panel would show it' : 'as the host sent it';
  const source = dataUrl(reducedPng(picture.panelPng ?? picture.png, 240 * KB));
  return markup`<figure class="card preview">
    <img src="${source}" width="${width}" height="${height}" alt="Frame ${picture.frame}, ${caption}">
    <figcaption>Frame ${picture.frame}, ${caption}</figcaption>
    </figure>`;
}
