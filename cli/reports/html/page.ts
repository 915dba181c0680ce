/** The report as one page with no script and no outside request. Its controls are plain CSS. */
import type { Report } from '../../../decoders/report/report.ts';
import { markup } from '../markup.ts';
import { commandLineOf, provenanceOf } from '../wording/facts.ts';
import { checksSection } from './checks.ts';
import { framesSection } from './frames.ts';
import { overview } from './overview.ts';
import { bulletList, definitions, KB, type Section } from './parts.ts';
import { pinsSection } from './pins.ts';
import { registersSection } from './registers.ts';
import { STYLE } from './style.ts';
import { waveformsOf, waveformsSection } from './waveforms.ts';

const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

/** Each section has its own budget of bytes, and together they stay under 5 MB. */
export function renderHtml(report: Report): string {
  const waveforms = waveformsOf(report);
  const sections = [
    framesSection(report),
    checksSection(report),
    pinsSection(report),
    waveformsSection(waveforms),
    registersSection(report),
    assumptionsSection(report),
    provenanceSection(report),
  ].filter((section) => section !== null);

  const links = sections.map(({ id, title }) => markup`<a href="#${id}">${title}</a>`);
  const bodies = sections.map(
    ({ id, title, body }) => markup`<section id="${id}"><h2>${title}</h2>\n${body}</section>\n`,
  );
  return markup`<!doctype html>
    <html lang="en">
    <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta http-equiv="Content-Security-Policy" content="${POLICY}">
    <link rel="icon" href="data:,">
    <title>${report.verdict.toUpperCase()}: ${report.capture.name} · panelscope</title>
    <style>${STYLE}</style>
    </head>
    <body>
    <nav><div><a class="brand" href="#top">panelscope</a>${links}</div></nav>
    <main id="top">
    ${overview(report, waveforms.checks)}
    ${bodies}</main>
    </body>
    </html>\n`.toString();
}

function assumptionsSection({ assumptions }: Report): Section | null {
  if (assumptions.length === 0) return null;
  const body = markup`<p class="aside">Neither the capture nor the datasheet shows these.</p>
    <div class="card prose">${bulletList(assumptions, 40 * KB)}</div>`;
  return { id: 'assumptions', title: 'Assumptions', body };
}

function provenanceSection(report: Report): Section {
  const rows = [
    ...provenanceOf(report),
    ['To repeat', markup`<code class="command">${commandLineOf(report)}</code>`] as const,
  ];
  const body = markup`<div class="card prose">${definitions(rows, 'facts')}</div>`;
  return { id: 'provenance', title: 'Provenance', body };
}
