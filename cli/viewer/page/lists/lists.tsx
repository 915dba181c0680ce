/** The findings, the commands, the registers and the facts, behind tabs and one search. */
import type { JSX } from 'preact';
import { formatCount } from '../../../../decoders/measure/quantities.ts';
import { Facts, IconButton } from '../controls.tsx';
import { search, tab, TABS } from '../position.ts';
import { scene } from '../server.ts';
import { Commands } from './commands.tsx';
import { Findings } from './findings.tsx';
import { matches, matchingCommands, matchingFindings, stepMatch } from './matches.ts';
import { Registers } from './registers.tsx';

export const SEARCH_ID = 'search';

export function Lists(): JSX.Element {
  const { commands, hasRegisters } = scene();
  const pages = {
    findings: { title: 'Findings', count: matchingFindings.value.length, Page: Findings },
    commands: commands.length > 0 && {
      title: 'Commands',
      count: matchingCommands.value.length,
      Page: Commands,
    },
    registers: hasRegisters && { title: 'Registers', count: null, Page: Registers },
    capture: { title: 'Capture', count: null, Page: Capture },
  };
  const current = pages[tab.value] || pages.findings;
  return (
    <section class="pane lists" aria-label="Lists">
      <div class="bar">
        <div class="tabs">
          {TABS.map((name) => {
            const page = pages[name];
            return (
              page && (
                <button aria-pressed={page === current} onClick={() => (tab.value = name)}>
                  {page.title} {page.count !== null && <small>{formatCount(page.count)}</small>}
                </button>
              )
            );
          })}
        </div>
        <input
          id={SEARCH_ID}
          type="search"
          placeholder="Search  /"
          aria-label="Search"
          value={search.value}
          onInput={({ currentTarget }) => (search.value = currentTarget.value)}
          onKeyDown={onKeyDown}
        />
        <div class="buttons">
          <IconButton
            icon="previous"
            label="Previous match"
            disabled={!current.count}
            onClick={() => {
              stepMatch(-1);
            }}
          />
          <IconButton
            icon="next"
            label="Next match"
            disabled={!current.count}
            onClick={() => {
              stepMatch(1);
            }}
          />
        </div>
      </div>
      <div class="scrolls" key={current.title}>
        <current.Page />
      </div>
    </section>
  );
}

function onKeyDown(event: KeyboardEvent): void {
  if (event.key === 'Enter') stepMatch(event.shiftKey ? -1 : 1);
  if (event.key !== 'Escape') return;
  // The browser would empty the box unheard, and leave the lists filtered.
  event.preventDefault();
  (event.currentTarget as HTMLElement).blur();
}

function Capture(): JSX.Element {
  const { facts, notes, assumptions } = scene();
  return (
    <div class="details">
      <Facts facts={facts.filter((fact) => matches(...fact))} />
      {Object.entries({ Notes: notes, Assumptions: assumptions }).map(([title, all]) => {
        const texts = all.filter((text) => matches(text));
        return (
          texts.length > 0 && (
            <>
              <h2>{title}</h2>
              <ul>
                {texts.map((text) => (
                  <li>{text}</li>
                ))}
              </ul>
            </>
          )
        );
      })}
    </div>
  );
}
