/** The result of holding one report against another. */

export type Topic = 'findings' | 'timing' | 'registers' | 'writes' | 'pictures';

export interface Difference {
  readonly topic: Topic;
  readonly what: string;
  /** What each side has, in words. */
  readonly a: string;
  readonly b: string;
}

export interface Comparison {
  /** The captures' names. */
  readonly a: string;
  readonly b: string;
  readonly differences: readonly Difference[];
  /** What one side or both could not speak to. None of it counts as a difference. */
  readonly notCompared: readonly string[];
}

/** What comparing one topic gives: differences, and sentences on what was not compared. */
export type Outcome = Omit<Difference, 'topic'> | string;
