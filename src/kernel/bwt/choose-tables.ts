// K-means clustering of a BWT block's groups of symbols among several Huffman tables, as in bzip2: price each symbol in
// each table from the histograms so far, move each group to its cheapest table, and count again. One vector holds a
// symbol's price in all eight tables, so pricing a group takes one addition a symbol.

import { log2 } from '../huffman/estimate';
import { addToCount, countOf } from '../huffman/histogram';
import { HISTOGRAM, MAX_SYMBOLS } from '../huffman/regions';
import { VECTOR } from '../memory';
import { rankSymbolAt } from './move-to-front';
import { GROUP_SIZE, MAX_TABLES, SELECTORS, SYMBOL_COSTS, TABLE_HISTOGRAMS } from './regions';

const ROUNDS = 5;
/** Prices are in sixteenths of a bit, which keeps a whole group's within 16 bits. */
const PRICE_OF_A_BIT: f32 = 16;
/** What naming another table adds to a selector, on average. */
const PRICE_OF_A_SWITCH: u32 = 2 * <u32>PRICE_OF_A_BIT;
/** The count assumed for a symbol that a table has not seen, so that groups can still move there. */
const UNSEEN_COUNT: f32 = 0.25;
const TABLE_HISTOGRAM_SIZE: usize = MAX_SYMBOLS * sizeof<u32>();
const MAX_SPREAD: u32 = 255;

export function histogramOfTable(table: u32): usize {
  return TABLE_HISTOGRAMS + table * TABLE_HISTOGRAM_SIZE;
}

export function selectorOf(group: u32): u32 {
  return load<u8>(group, SELECTORS);
}

/** Each subtable has to earn its own size, so their number grows with the logarithm. */
function tableCountFor(symbols: u32): u32 {
  return max<i32>(1, min<i32>(MAX_TABLES, 22 - clz(symbols)));
}

function assignGroup(start: u32, end: u32, table: u32): void {
  store<u8>(start / GROUP_SIZE, <u8>table, SELECTORS);
  const histogram = histogramOfTable(table);
  for (let index = start; index < end; index++) addToCount(histogram, rankSymbolAt(index), 1);
}

/** The first guess: equal shares, from the groups with the smallest ranks to those with the largest. */
function assignBySpread(symbols: u32, tables: u32): void {
  const groups = (symbols + GROUP_SIZE - 1) / GROUP_SIZE;
  memory.fill(HISTOGRAM, 0, (MAX_SPREAD + 1) * sizeof<u32>());
  for (let start: u32 = 0; start < symbols; start += GROUP_SIZE) {
    let widths: u32 = 0;
    for (let index = start; index < min(start + GROUP_SIZE, symbols); index++) {
      widths += 32 - clz(rankSymbolAt(index));
    }
    const spread = min(widths / 2, MAX_SPREAD);
    store<u8>(start / GROUP_SIZE, <u8>spread, SELECTORS);
    addToCount(HISTOGRAM, spread, 1);
  }

  // Each spread's count gives way to its table.
  for (let spread: u32 = 0, groupsBelow: u32 = 0; spread <= MAX_SPREAD; spread++) {
    const count = countOf(HISTOGRAM, spread);
    store<u32>(spread * sizeof<u32>(), ((groupsBelow + count / 2) * tables) / groups, HISTOGRAM);
    groupsBelow += count;
  }
  for (let start: u32 = 0; start < symbols; start += GROUP_SIZE) {
    assignGroup(start, min(start + GROUP_SIZE, symbols), countOf(HISTOGRAM, selectorOf(start / GROUP_SIZE)));
  }
}

function priceSymbols(alphabet: u32, table: u32): void {
  const histogram = histogramOfTable(table);
  let total: u32 = 0;
  for (let symbol: u32 = 0; symbol < alphabet; symbol++) total += countOf(histogram, symbol);
  for (let symbol: u32 = 0; symbol < alphabet; symbol++) {
    const odds = <f32>(total + alphabet) / max<f32>(<f32>countOf(histogram, symbol), UNSEEN_COUNT);
    const bits = max<f32>(1, f32x4.extract_lane(log2(f32x4.splat(odds)), 0));
    store<u16>(symbol * VECTOR + table * sizeof<u16>(), <u16>(bits * PRICE_OF_A_BIT), SYMBOL_COSTS);
  }
}

function cheapestTable(start: u32, end: u32, tables: u32, previous: u32): u32 {
  let prices = i16x8.splat(0);
  for (let index = start; index < end; index++) {
    prices = i16x8.add(prices, v128.load(rankSymbolAt(index) * VECTOR, SYMBOL_COSTS));
  }
  v128.store(HISTOGRAM, prices);

  // With the table in the low bits, the smallest number names it.
  let best = u32.MAX_VALUE;
  for (let table: u32 = 0; table < tables; table++) {
    const price = load<u16>(table * sizeof<u16>(), HISTOGRAM) + <u32>(table !== previous) * PRICE_OF_A_SWITCH;
    best = min(best, price * MAX_TABLES + table);
  }
  return best % MAX_TABLES;
}

/** Fills `SELECTORS` and `TABLE_HISTOGRAMS` for `RANK_SYMBOLS`. Returns the number of tables. */
export function chooseTables(symbols: u32, alphabet: u32): u32 {
  const tables = tableCountFor(symbols);
  memory.fill(TABLE_HISTOGRAMS, 0, tables * TABLE_HISTOGRAM_SIZE);
  assignBySpread(symbols, tables);

  for (let round = 0; round < ROUNDS && tables > 1; round++) {
    for (let table: u32 = 0; table < tables; table++) priceSymbols(alphabet, table);
    memory.fill(TABLE_HISTOGRAMS, 0, tables * TABLE_HISTOGRAM_SIZE);
    for (let start: u32 = 0, table: u32 = 0; start < symbols; start += GROUP_SIZE) {
      const end = min(start + GROUP_SIZE, symbols);
      table = cheapestTable(start, end, tables, table);
      assignGroup(start, end, table);
    }
  }
  return tables;
}
