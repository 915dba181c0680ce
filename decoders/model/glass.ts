/** The glass behind a controller, which nothing on the wire describes. */

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** Its place is in the controller's memory, with no rotation. */
export interface Glass extends Size {
  readonly x: number;
  readonly y: number;
  /** It needs BGR to be set, or inversion to be on, to show the colours as they are meant. */
  readonly bgr?: boolean;
  readonly inverted?: boolean;
}
