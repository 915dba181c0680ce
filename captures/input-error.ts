/** A fault in what the user gave us, as opposed to a bug of ours. The command line exits 2. */
export class InputError extends Error {
  override readonly name = 'InputError';

  /**
   * @param problem the place, what was found there and what was expected
   * @param remedy what to do next
   */
  constructor(
    readonly problem: string,
    readonly remedy: string,
  ) {
    super(`${problem}\n${remedy}`);
  }
}
