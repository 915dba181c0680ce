/** The causes and the checks. The chosen one opens, and steps through its places. */
import type { JSX } from 'preact';
import { formatCount } from '../../../../decoders/measure/quantities.ts';
import type { ListedFinding } from '../../protocol.ts';
import { Badge, Facts, IconButton } from '../controls.tsx';
import { chooseFinding, stepPlace } from '../navigation.ts';
import { chosen, chosenPlace } from '../position.ts';
import { scene } from '../server.ts';
import { matchingFindings } from './matches.ts';
import { keepInSight } from './parts.tsx';

export function Findings(): JSX.Element {
  const { findings } = scene();
  if (matchingFindings.value.length === 0) return <p class="aside">No finding matches.</p>;
  return (
    <ul class="items" aria-label="Findings">
      {matchingFindings.value.map((index) => {
        const finding = findings[index];
        const { status, title, measured, id, isCause } = finding;
        const isChosen = index === chosen.value?.finding;
        return (
          <li
            key={index}
            class={`${status} ${isCause ? 'cause' : ''}`}
            aria-current={isChosen}
            ref={isChosen ? keepInSight : null}
          >
            <button
              class="item"
              aria-expanded={isChosen}
              onClick={() => {
                chooseFinding(index);
              }}
            >
              <Badge status={status} />{' '}
              <span class="grows">
                {title} <span class="hint">{measured}</span>
              </span>{' '}
              <code>{id}</code>
            </button>
            {isChosen && <Details finding={finding} />}
          </li>
        );
      })}
    </ul>
  );
}

function Details({
  finding: { status, message, details, places, count },
}: {
  finding: ListedFinding;
}): JSX.Element {
  return (
    <div class="details">
      <p>{message}</p>
      <Facts facts={details} />
      {chosenPlace.value && (
        <div class="places">
          <div class="buttons">
            <IconButton
              icon="previous"
              label="Previous place (P)"
              onClick={() => {
                stepPlace(-1);
              }}
            />
            <IconButton
              icon="next"
              label="Next place (N)"
              onClick={() => {
                stepPlace(1);
              }}
            />
          </div>
          <output aria-label="Place">
            <b>
              Place {(chosen.value?.place ?? 0) + 1} of {places.length}
            </b>
            : {chosenPlace.value.text}
          </output>
        </div>
      )}
      {status !== 'pass' && places.length > 0 && count > places.length && (
        <p class="hint">
          Only {places.length} of {formatCount(count)} are kept. For later ones, start the viewer
          with --from.
        </p>
      )}
    </div>
  );
}
