/** The pictures that decoding hands on. */

/** A picture as rows of red, green and blue bytes. */
export interface Image {
  readonly width: number;
  readonly height: number;
  readonly rgb: Uint8Array;
}

export interface Frame extends Image {
  /** Its index in the report's `frames`. */
  readonly index: number;
  readonly complete: boolean;
}
