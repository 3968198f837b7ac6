// Draws the levels of each species in three.js, and fails unless they look alike and move in the wind.
//
//   node .ci/games.mjs BINARY SPECIES...
//
// If SHEETS names a folder, a picture of the levels of each is left there.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inBrowser } from './three/browser.mjs';

const [binary, ...species] = process.argv.slice(2);
const [, manual] = readFileSync(new URL('../docs/games.md', import.meta.url), 'utf8').match(/```js\n(.*?)```/s);

/** Whether the manual's code gives a tree that sways. */
async function followManual([code, stem]) {
  const [{ draw, framing }, { change }] = [await import('stage'), await import('measures')];
  const { loadTree } = await import(URL.createObjectURL(new Blob([code], { type: 'text/javascript' })));
  const { tree, blow } = await loadTree(stem);
  const frame = framing(tree);
  const [before, after] = [1, 3].map((seconds) => (blow(seconds), draw(tree, frame, { size: 240 })));
  return change(before, after) > 0.2;
}

async function drawLevels(paths) {
  const { draw, framing, load, sheet } = await import('stage');
  const files = await Promise.all(paths.map(load));
  const { middle, span } = framing(files[0].scene);
  return sheet(files.map(({ scene }) => draw(scene, { middle, span: span / 1.15 }, { size: 720 })), 4, 360);
}

async function measure(paths) {
  const { draw, framing, load, pose, drift } = await import('stage');
  const { area, change, covered, difference, meanColour, outline, overlap } = await import('measures');
  const files = await Promise.all(paths.map(load));
  const frame = framing(files[0].scene);
  const look = ({ scene }, yaw, size = 240) => draw(scene, frame, { size, yaw });

  const views = files.map((file) => [0, 60, 120, 210, 270, 330].map((yaw) => look(file, yaw)));
  const outlines = views[0].map(outline);
  const levels = views.slice(1).map((own) => {
    const overlaps = own.map((view, index) => overlap(outline(view), outlines[index]));
    const colours = own.map((view, index) => difference(meanColour(view), meanColour(views[0][index])));
    return { mean: overlaps.reduce((a, b) => a + b) / own.length, worst: Math.min(...overlaps), colour: Math.max(...colours) };
  });
  const [near, far] = [640, 80].map((size) => area(covered(look(files[0], 0, size))) / size ** 2);

  const winds = files.map((file) => {
    const [before, after] = [0.1, 0.35].map((share) => (pose(file, share), look(file, 0)));
    return { changed: change(before, after), ...drift(file, frame) };
  });
  return { levels, cover: far / near, winds };
}

/** What is wrong, in words. */
function faults({ levels, cover, winds }, doesManualWork) {
  const checks = [
    [doesManualWork, "the manual's code gives no swaying tree"],
    ...levels.flatMap(({ mean, colour }, index) => [
      [mean >= 0.85, `level ${index + 1} has another outline`],
      [colour <= 8, `level ${index + 1} has another colour`],
    ]),
    [Math.abs(cover - 1) <= 0.25, 'its cover changes with distance'],
    ...winds.flatMap(({ changed, foot, crown }, level) => [
      [changed > 0.2 && crown > 0.005 && crown < 0.1, `level ${level} does not sway`],
      [foot < 1e-4, `level ${level} moves at the foot`],
    ]),
  ];
  return checks.filter(([holds]) => !holds).map(([, fault]) => fault);
}

const scratch = mkdtempSync(join(tmpdir(), 'games-'));
await inBrowser(async (page) => {
  for (const name of species) {
    const flags = ['-o', join(scratch, `${name}_LOD{lod}.glb`), '--cards', '--wind'];
    const paths = execFileSync(binary, ['export', name, ...flags]).toString().trim().split('\n');
    const found = await page.evaluate(measure, paths);
    const levels = found.levels.map(({ mean, worst, colour }) => `${mean.toFixed(2)} (worst ${worst.toFixed(2)}), colour ${colour.toFixed(1)}`);
    console.log(`${name}: overlap ${levels.join('; ')}; cover from afar ${found.cover.toFixed(2)}`);
    if (process.env.SHEETS) {
      writeFileSync(join(process.env.SHEETS, `${name}.png`), await page.evaluate(drawLevels, paths), 'base64');
    }
    for (const fault of faults(found, await page.evaluate(followManual, [manual, join(scratch, name)]))) {
      console.error(`${name}: ${fault}`);
      process.exitCode = 1;
    }
  }
});
rmSync(scratch, { recursive: true });
