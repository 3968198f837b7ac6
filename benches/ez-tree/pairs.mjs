// Draws EZ-Tree's trees beside ours, at the same triangles and under one light, for blind judges.
//
//   node benches/ez-tree/pairs.mjs target/release/cultivar FOLDER [SEED]
//
// Each picture has one tree on the left and one on the right, whole and then close. SEED shuffles
// the sides, and the key is printed. It needs `npm ci` here and in .ci, and Chromium.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { inBrowser } from '../../.ci/three/browser.mjs';

const PAIRS = [['Oak Large', 'oak'], ['Oak Small', 'oak'], ['Pine Large', 'spruce'], ['Aspen Large', 'birch']];
const [binary, folder, seed = 0] = process.argv.slice(2);
const library = fileURLToPath(import.meta.resolve('@dgreenheck/ez-tree'));

/** Leaves the tree in the page, and gives its triangles. */
async function growTheirs([library, preset]) {
  const { Tree } = await import(library);
  const tree = (globalThis.theirs = new Tree());
  tree.loadPreset(preset);
  tree.generate();
  const meshes = [tree.branchesMesh, tree.leavesMesh];
  const maps = meshes.flatMap(({ material }) => Object.values(material).filter((value) => value?.isTexture));
  while (!maps.every((map) => map.image)) await new Promise((done) => setTimeout(done, 50));
  return meshes.reduce((sum, mesh) => sum + mesh.geometry.index.count / 3, 0);
}

async function drawBoth([path, isOursLeft]) {
  const { draw, framing, load, sheet } = await import('stage');
  const both = [(await load(path)).scene, globalThis.theirs];
  const shots = [1, 3].flatMap((zoom) =>
    (isOursLeft ? both : both.toReversed()).map((tree) => {
      const { middle, span } = framing(tree);
      return draw(tree, { middle, span: span / zoom }, { size: 1280, shadows: true });
    }),
  );
  return sheet(shots, 2, 640);
}

const scratch = mkdtempSync(join(tmpdir(), 'pairs-'));
mkdirSync(folder, { recursive: true });
await inBrowser(async (page) => {
  for (const [index, [preset, species]] of PAIRS.entries()) {
    const triangles = await page.evaluate(growTheirs, [library, preset]);
    const [path, isOursLeft] = [join(scratch, `${index}.glb`), ((seed >> index) & 1) === 1];
    execFileSync(binary, ['export', species, '-o', path, '--cards', '--triangles', `${triangles}`]);
    writeFileSync(join(folder, `pair${index + 1}.png`), await page.evaluate(drawBoth, [path, isOursLeft]), 'base64');
    console.log(`pair${index + 1}: ${preset} and ${species}, ${triangles} triangles; ours is on the ${isOursLeft ? 'left' : 'right'}`);
  }
});
rmSync(scratch, { recursive: true });
