/** The words of a controller's command interface that every stage shares. */

export const COMMAND_BUSES = ['3-line', '4-line', '8080'] as const;
export type CommandBus = (typeof COMMAND_BUSES)[number];

/** The bits of a pixel that COLMOD can select, and that can be drawn. */
export const PIXEL_DEPTHS = [3, 12, 16, 18, 24] as const;
export type PixelDepth = (typeof PIXEL_DEPTHS)[number];

/** No controller's memory is wider or higher, so addresses beyond it are never drawn. */
export const LONGEST_SIDE = 2048;

/** A command as a host's source gives it, or a wait between two. */
export type CommandStep =
  | { readonly kind: 'command'; readonly opcode: number; readonly parameters: readonly number[] }
  | { readonly kind: 'delay'; readonly ms: number };

/** For a depth that is set, or null for none, the depth that the host really sends. */
export type SentDepths = ReadonlyMap<PixelDepth | null, PixelDepth>;

/** Until the windows say otherwise: it is by far the commonest. */
const USUAL_DEPTH = 16;

export function depthSent(set: PixelDepth | null, sent: SentDepths): PixelDepth {
  return sent.get(set) ?? set ?? USUAL_DEPTH;
}

/** The room that a pixel takes on a bus whose words have this many bits. */
export function wireBitsOf(depth: PixelDepth, wordBits: number): number {
  return { 3: 4, 12: wordBits > 8 ? 16 : 12, 16: 16, 18: 24, 24: 24 }[depth];
}
