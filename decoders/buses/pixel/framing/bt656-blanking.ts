/** What may lie between EAV and SAV: 80 10 in turns, and the ancillary packets of ITU-R BT.1364. */

/** The flag 00 FF FF, two words that say what the packet holds, and its data count. */
const HEADER_WORDS = 6;
const CHECKSUM_WORDS = 1;

export function isBlanking(words: Int32Array, lanes: number): boolean {
  for (let at = 0; at < words.length;) {
    if ((words[at] ^ (at & 1 ? 0x10 : 0x80)) & lanes) {
      at = packetEnd(words, at, lanes);
      if (at < 0) return false;
    } else at++;
  }
  return true;
}

/** -1 unless a packet begins here and ends ahead of SAV. */
function packetEnd(words: Int32Array, at: number, lanes: number): number {
  const isFlag = !(words[at] & lanes) && (words[at + 1] & words[at + 2] & lanes) === lanes;
  if (!isFlag || at + HEADER_WORDS > words.length) return -1;
  // Without all its lanes the count cannot be read, and the packet may reach to SAV.
  if (lanes !== 0xff) return words.length;
  // The high eight of ten bits count in fours, under two of parity. Some hosts send a plain byte.
  const count = words[at + HEADER_WORDS - 1] & lanes;
  const ends = [4 * (count & 0x3f), count].map((n) => at + HEADER_WORDS + n + CHECKSUM_WORDS);
  return Math.max(-1, ...ends.filter((end) => end <= words.length));
}
