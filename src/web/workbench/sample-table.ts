// A made-up table of a shop's orders, for those who have no file at hand. It is the same every time.

const ROWS: number = 5000;
const TOWNS: readonly string[] = [
  'Oslo,Norway',
  'Bergen,Norway',
  'Lima,Peru',
  'Cusco,Peru',
  'Accra,Ghana',
  'Osaka,Japan',
];
const GOODS: readonly string[] = ['tea', 'coffee', 'cocoa', 'rice', 'lentils', 'honey', 'olive oil', 'dried figs'];
const CUSTOMERS: number = 120;

export function sampleTable(): string {
  // Lehmer's generator.
  let state = 1;
  const below = (bound: number): number => {
    state = (state * 48_271) % (2 ** 31 - 1);
    return state % bound;
  };
  const customers = Array.from({ length: CUSTOMERS }, () => `C${10_000 + below(90_000)},${TOWNS[below(TOWNS.length)]}`);
  const goods = GOODS.map((name) => `${name},${((150 + below(1200)) / 100).toFixed(2)}`);
  let time = Date.UTC(2026, 0, 1);
  const rows = Array.from({ length: ROWS }, (_, index) => {
    time += 1000 * below(900);
    const stamp = new Date(time).toISOString().slice(0, 19).replace('T', ' ');
    return `${1001 + index},${stamp},${customers[below(CUSTOMERS)]},${goods[below(goods.length)]},${1 + below(9)}\n`;
  });
  return `order,time,customer,town,country,item,price,quantity\n${rows.join('')}`;
}
