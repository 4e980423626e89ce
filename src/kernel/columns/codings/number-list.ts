// The whole numbers of the column at hand, a u64 each in `NUMBERS`.

import { NUMBERS } from '../regions';

export const NUMBER_SIZE: usize = sizeof<u64>();

export function numberAt(index: i32): u64 {
  return load<u64>(NUMBERS + index * NUMBER_SIZE);
}

export function setNumber(index: i32, number: u64): void {
  store<u64>(NUMBERS + index * NUMBER_SIZE, number);
}

/** The bits of a difference's magnitude. */
export function bitsOf(difference: u64): i32 {
  return 64 - <i32>clz(abs(<i64>difference));
}
