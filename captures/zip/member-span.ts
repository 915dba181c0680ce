/** Picks the members that hold a range of their joined bytes, so that no other is inflated. */
import type { Member } from './directory.ts';

/** Leaves out a member that is cut off, whose size nobody knows. */
export function totalSize(members: readonly Member[]): number {
  return members.reduce((sum, member) => sum + (member.whole?.size ?? 0), 0);
}

/** `skip` is how many of their bytes come before `from`. */
export function membersCovering(
  members: readonly Member[],
  from: number,
  to: number,
): { members: Member[]; skip: number } {
  const covering: Member[] = [];
  let skip = from;
  let start = 0;
  for (const member of members) {
    if (start >= to) break;
    const size = member.whole?.size ?? Infinity;
    if (start + size > from) covering.push(member);
    else skip -= size;
    start += size;
  }
  return { members: covering, skip };
}
