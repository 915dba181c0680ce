/** The page's style sheet: light, dark, narrow and printed. */
import { markup } from '../markup.ts';

/** The colours and the badges, which the viewer has too. */
export const THEME = markup`
:root {
  color-scheme: light dark;
  --page: #f5f5f2; --card: #fff; --ink: #1b1f24; --soft: #59616b; --line: #dfe0dc; --well: #f1f2ef;
  --pass: #0a6b57; --fail: #bb2a12; --warn: #8a5a00; --inconclusive: #2a5bb8; --link: #2a5bb8;
  --tone: var(--soft);
  --mono: ui-monospace, SFMono-Regular, Menlo, Consolas, "DejaVu Sans Mono", monospace;
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    --page: #111418; --card: #1a1e24; --ink: #e6e8eb; --soft: #9ba4af; --line: #2e343d; --well: #22272e;
    --pass: #58d0b0; --fail: #ff8a70; --warn: #edbb55; --inconclusive: #8cb4ff; --link: #8cb4ff;
  }
}
.pass { --tone: var(--pass) } .fail { --tone: var(--fail) }
.warn { --tone: var(--warn) } .inconclusive { --tone: var(--inconclusive) }

.badge {
  display: inline-flex; align-items: center; gap: .4em; padding: .15em .55em; border-radius: .35em;
  font-size: .72rem; font-weight: 700; letter-spacing: .04em; text-transform: uppercase; white-space: nowrap;
  color: var(--tone); background: color-mix(in srgb, var(--tone) 13%, transparent);
}
.badge svg { width: .95em; height: .95em; fill: none; stroke: currentColor; stroke-width: 2; stroke-linecap: round; stroke-linejoin: round }
.badge.fail, h1 .badge { color: var(--card); background: var(--tone) }
.badge.unjudged, .badge.waived { --tone: var(--soft) }
`;

export const STYLE = markup`${THEME}
* { box-sizing: border-box; margin: 0; print-color-adjust: exact; -webkit-print-color-adjust: exact }
html { scroll-padding-top: 3.5rem; -webkit-text-size-adjust: 100% }
body {
  background: var(--page); color: var(--ink); overflow-wrap: anywhere;
  font: 15px/1.5 system-ui, -apple-system, "Segoe UI", Roboto, "Noto Sans", sans-serif;
}
main, nav div { max-width: 75rem; margin: auto; padding: 0 1.5rem }
main { padding-bottom: 4rem }
a { color: var(--link) }
b, th { font-weight: 600 }
code { font: .86em var(--mono) }
small { font-size: .8125rem; font-weight: 400; color: var(--soft) }
ul { padding-left: 1.1rem }
li + li { margin-top: .25rem }
:focus-visible, .choices label:has(:focus-visible) { outline: 2px solid var(--link); outline-offset: -2px }

nav { position: sticky; top: 0; z-index: 1; background: var(--card); border-bottom: 1px solid var(--line) }
nav div { display: flex; gap: 1.25rem; overflow-x: auto; white-space: nowrap; scrollbar-width: none }
nav a { padding: .55rem 0; font-size: .875rem; color: var(--soft); text-decoration: none }
nav a:hover { color: var(--ink) }
nav .brand { margin-right: auto; font-weight: 700; color: var(--ink) }

header { padding: 1.75rem 0 1.25rem }
h1 { display: flex; flex-wrap: wrap; align-items: center; gap: .5rem .9rem; font-size: 1.6rem; line-height: 1.25 }
h1 .badge { font-size: 1.1rem; padding: .3em .7em }
h1 small { font-size: 1.05rem; display: inline-block }
header p { margin-top: .6rem; font-size: 1.125rem }

.card { background: var(--card); border: 1px solid var(--line); border-radius: .6rem; margin-top: .75rem; overflow: hidden }
.prose, .cause, .frame, .chart { padding: 1rem 1.15rem }
.card h2, h3 { font-size: 1.0625rem; line-height: 1.35 }
.prose ul { font-size: .9rem }
.prose h2 { font-size: .9375rem; margin-bottom: .35rem }
.overview { display: flex; gap: 0 1rem; margin-top: -.75rem }
.overview > div { flex: 3; min-width: 0 }
.overview > div + div { flex: 2 }
.cause { border-left: 4px solid var(--tone) }
.cause h2 { display: flex; flex-wrap: wrap; align-items: baseline; gap: .25rem .6rem }
.cause h2 .badge { align-self: center }
.cause h2 code { margin-left: auto; font-size: .78rem; color: var(--soft) }
.cause p { margin: .5rem 0 }
.facts { display: grid; grid-template-columns: max-content 1fr; gap: .3rem 1rem; font-size: .9rem }
.facts dt { color: var(--soft) }
.cause .facts { grid-template-columns: 3.4rem 1fr }
.jump { white-space: nowrap; margin-left: .3rem }
.preview img { display: block; width: 100%; height: auto; max-height: 22rem; object-fit: contain; background: #000 }
.preview figcaption { padding: .45rem 1.15rem }
figcaption, .legend { font-size: .8125rem; color: var(--soft) }
.command { display: block; padding: .4rem .6rem; border-radius: .35rem; background: var(--well); user-select: all }

section { position: relative; margin-top: 2.5rem }
section > h2 { font-size: 1.25rem }
.aside { margin-top: .25rem; font-size: .875rem; color: var(--soft) }
.controls { position: absolute; top: 0; right: 0; display: flex; align-items: center; gap: 1rem; font-size: .875rem }
label, summary { cursor: pointer }
.choices { display: flex; border: 1px solid var(--line); border-radius: .4rem; background: var(--card); overflow: hidden }
.choices label { position: relative; padding: .2rem .65rem }
label { white-space: nowrap }
.choices input { position: absolute; inset: 0; width: 100%; height: 100%; opacity: 0; cursor: pointer }
.choices label:has(:checked) { background: var(--ink); color: var(--card) }
summary { padding: .7rem 1.15rem; font-size: .9rem; font-weight: 600 }
details ul { padding: 0 1.15rem 1rem 2.25rem; font-size: .9rem }

.views { display: flex; flex-wrap: wrap; gap: .75rem; margin-top: .75rem }
.views figure { flex: var(--shape) 1 calc(var(--shape) * 11rem); min-width: 0; max-width: calc(var(--shape) * 30rem) }
.views figcaption { margin-top: .3rem }
.viewport { overflow: auto; max-height: 80vh }
.stage { position: relative; width: 100%; aspect-ratio: var(--w) / var(--h); background: #000 }
.stage > * { position: absolute; inset: 0; width: 100%; height: 100% }
@media screen {
  #frames:has(#zoom-1:checked) { --zoom: 1px } #frames:has(#zoom-2:checked) { --zoom: 2px }
  #frames:has(#zoom-4:checked) { --zoom: 4px } #frames:has(#zoom-8:checked) { --zoom: 8px }
  #frames:has(#zoom-fit:not(:checked)) .stage { width: calc(var(--w) * var(--zoom)); image-rendering: pixelated }
  #frames:has(#zoom-fit:not(:checked)) figure { flex: 0 1 auto; max-width: 100% }
  #frames:has(#marks:not(:checked)) .marks, #timing:has(#only-problems:checked) .fine { display: none }
}
svg * { vector-effect: non-scaling-stroke }
.badge svg * { vector-effect: none }
.marks .porch { fill: #8395ad; fill-opacity: .35; fill-rule: evenodd }
.marks .sync { fill: #3d9bff; fill-opacity: .45; stroke: #3d9bff; stroke-width: 3 }
.marks .window { fill: none; stroke: #fff; stroke-width: 1.5 }
.marks .expected { fill: none; stroke: #ffc400; stroke-width: 2; stroke-dasharray: 6 5 }
.marks .faulty { fill: #ff5c39; stroke: #ff5c39; stroke-width: 1.5 }
.legend { display: flex; flex-wrap: wrap; gap: .2rem 1.25rem; margin-top: .6rem; padding: 0; list-style: none }
.legend li { display: flex; gap: .45rem; margin: 0 }
.key { flex: none; width: 1.1rem; height: .8rem; margin-top: .2rem }
.key.window { background: #000; outline: 1.5px solid #fff; outline-offset: -3px }
.key.expected { background: #000; outline: 2px dashed #ffc400; outline-offset: -3px }
.key.sync { background: #2e3641; border-left: 4px solid #3d9bff }
.key.porch { background: #2e3641; border: 1px solid var(--soft) }
.key.faulty { background: #2e3641; border-right: 6px solid #ff5c39 }
.key.bar { width: .5rem; background: var(--soft) }
.key.limit { width: 0; border-left: 2px dashed var(--ink) }
.key.mean { width: 0; border-left: 2px solid var(--ink) }
.key.rising { background: var(--link) } .key.falling { background: var(--pass) }
.key.unsure { background: color-mix(in srgb, var(--soft) 14%, transparent) }
.key.forbidden { background: color-mix(in srgb, var(--warn) 16%, transparent) }
.key.interval { background: color-mix(in srgb, var(--tone) 20%, transparent) }

table { width: 100%; border-collapse: collapse; font-size: .875rem; font-variant-numeric: tabular-nums }
th, td { padding: .3rem .6rem; text-align: left; vertical-align: baseline; overflow-wrap: break-word }
tr > :first-child { padding-left: 1.15rem } tr > :last-child { padding-right: 1.15rem }
thead th { font-size: .78rem; color: var(--soft); background: var(--well) }
tbody tr { border-top: 1px solid var(--line) }
tbody th { font-weight: 400 }
td small { display: block }
.number { text-align: right; white-space: nowrap }
.problem { background: color-mix(in srgb, var(--tone) 7%, transparent) }
.problem th, .problem [data-label=Margin] { font-weight: 600 }
.checks code { margin-left: .3rem; font-size: .75rem; color: var(--soft) }
.checks tr > :last-child:not(:first-child) { padding-left: 1.5rem }
.checks [scope=row] { width: 31% }
.group th { padding-block: .7rem .25rem; font-size: .78rem; font-weight: 700; letter-spacing: .04em; text-transform: uppercase; color: var(--soft) }
.checks .source { width: 19%; font-size: .8125rem; color: var(--soft) }
.log tr > :not(:last-child) { width: 1%; white-space: nowrap; padding-right: 1rem }
.log tbody th { font-weight: 600 }
.log p { font-style: italic } .log .problem p { font-weight: 600; color: var(--tone) }
.field { display: inline-block; margin: .1rem 0; padding: 0 .45rem; border: 1px solid var(--line); border-radius: .3rem; font-size: .8125rem; color: var(--soft); overflow-wrap: anywhere }
.field.changed { color: var(--ink); border-color: var(--link); background: color-mix(in srgb, var(--link) 11%, transparent) }
.field.changed::before { content: "● "; color: var(--link) }

.chart > p { margin: .35rem 0 .75rem }
.chart h3 .badge { vertical-align: .12em; margin-right: .3rem }
.strips { display: grid; grid-template-columns: max-content minmax(0, 1fr); column-gap: .75rem; align-items: center }
.strips.noted { grid-template-columns: max-content minmax(0, 1fr) max-content }
.strip { display: contents; font-size: .8125rem; color: var(--soft); font-variant-numeric: tabular-nums }
.strip > b { font: .78rem var(--mono); text-align: right }
.strip > svg { display: block; width: 100%; height: 1.75rem }
.pins .strip > svg { border: solid var(--ink); border-width: 0 2px; box-shadow: inset 0 -1px var(--line) }
.strip.fail > b, .strip.warn > b, .strip.inconclusive > b, .culprit > b { font-weight: 700; color: var(--tone) }
.strip .bar { fill: var(--soft) } .strip .inside { fill: var(--tone) }
.strip > span .badge { float: right; margin-left: .5rem }
.strip .limit { stroke: var(--ink); stroke-width: 1.5; stroke-dasharray: 4 3 }
.strip .mean { stroke: var(--ink); stroke-width: 2 }
.strip .rising { fill: var(--link); stroke: var(--link) } .strip .falling { fill: var(--pass); stroke: var(--pass) }
.strip polygon { fill-opacity: .5; stroke-width: 1.4; vector-effect: non-scaling-stroke }
.strip .unsure { fill: var(--soft); fill-opacity: .1 }
.strip .forbidden { fill: var(--warn); fill-opacity: .16 }
.strip .interval { fill: var(--tone); fill-opacity: .2 }
.strip .trace { fill: none; stroke: var(--soft); stroke-width: 1.4 }
.strip .busy { fill: var(--soft); fill-opacity: .45; stroke: var(--soft) }
.culprit .trace { stroke: var(--tone); stroke-width: 2.4 }
.axis { grid-column: 2; position: relative; height: 1.5rem; border-top: 1px solid var(--soft); font-size: .75rem; color: var(--soft) }
.axis span { position: absolute; padding-top: .3rem; transform: translateX(-50%); white-space: nowrap }
.axis span::before { content: ""; position: absolute; top: 0; left: 50%; height: .25rem; border-left: 1px solid }

@media screen and (max-width: 52rem) {
  main, nav div { padding-inline: .75rem }
  header { padding-top: 1.1rem }
  h1 { font-size: 1.25rem } h1 .badge { font-size: .9rem } h1 small { font-size: .9rem } header p { font-size: 1rem }
  .prose, .cause, .frame, .chart { padding: .8rem }
  .overview { display: block }
  .controls { gap: .5rem; font-size: .8125rem } .choices label { padding-inline: .45rem }
  h1 > span + span { flex: 1 0 60% }
  .cause h2 code { margin-left: 0 }
  .facts { column-gap: .6rem }
  .views figure { flex-basis: 100% }
  table, tbody { display: block } thead { display: none }
  tr { display: flex; flex-wrap: wrap; align-items: baseline; gap: .1rem .8rem; padding: .5rem .8rem }
  tbody tr:first-child { border: 0 }
  th, td { width: auto !important; padding: 0 !important; text-align: left !important; white-space: normal !important; overflow-wrap: anywhere }
  td:empty, .checks code, .fine .source, .fine small { display: none }
  .checks th { flex: 1 0 55%; font-weight: 600 }
  [data-label]::before { content: attr(data-label) " "; font-weight: 400; color: var(--soft) }
  .checks .source, .message, .log td:last-child { flex-basis: 100% }
  .strips.noted { grid-template-columns: max-content minmax(0, 1fr) }
  .strip > span { grid-column: 2; margin-bottom: .35rem; font-size: .75rem }
  .axis .minor { display: none }
}
@media print {
  body { background: none; font-size: 10pt } html { font-size: 12px }
  main { padding: 0 } nav, .controls, .jump { display: none }
  .cause, .frame, .chart, .preview, tr { break-inside: avoid } h2, .aside { break-after: avoid }
  .viewport { max-height: none }
  ::details-content { content-visibility: visible }
}
`;
