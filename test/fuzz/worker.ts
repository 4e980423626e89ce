// The fuzz loop. It runs in a process of its own, so that main.ts can tell when it hangs.

const [target, firstSeed, seconds] = process.argv.slice(2);
const { runCase } = await import(`./${target}.js`);
const deadline = performance.now() + 1000 * Number(seconds);
let seed = Number(firstSeed);
do {
  await new Promise((sent) => process.send({ seed }, sent));
  process.send({ outcome: await runCase(seed++) });
} while (performance.now() < deadline);
process.disconnect();
