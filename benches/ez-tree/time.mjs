// Prints [triangles, median milliseconds] for EZ-Tree's "Oak Large".

// three.js asks the page for an image element when EZ-Tree loads its textures.
globalThis.document = {
  createElementNS: () => ({ addEventListener() {}, removeEventListener() {} }),
};
const { Tree } = await import('@dgreenheck/ez-tree');

const tree = new Tree();
tree.loadPreset('Oak Large');
const times = [];
for (let run = 0; run < 60; run++) {
  const start = performance.now();
  tree.generate();
  times.push(performance.now() - start);
}
// The first half warms the compiler up.
const warm = times.slice(30).sort((a, b) => a - b);
const triangles = [tree.branchesMesh, tree.leavesMesh].map((mesh) => mesh.geometry.index.count / 3);
console.log(JSON.stringify([triangles[0] + triangles[1], warm[15]]));
