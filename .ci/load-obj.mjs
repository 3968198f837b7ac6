// Fails unless three.js takes this OBJ file's colours once, and its normal map as one.
import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { LoadingManager, Texture } from 'three';
import { MTLLoader } from 'three/addons/loaders/MTLLoader.js';
import { OBJLoader } from 'three/addons/loaders/OBJLoader.js';

const load = (file) => (assert(existsSync(file), file), new Texture());
const manager = new LoadingManager().addHandler(/\.png$/, { load });
const obj = readFileSync(process.argv[2], 'utf8');
const library = readFileSync(obj.match(/^mtllib (.*)$/m)[1], 'utf8');
const model = new OBJLoader().setMaterials(new MTLLoader(manager).parse(library, '')).parse(obj);

assert(model.getObjectByName('wood').material.normalMap);
for (const { material } of model.children) {
  assert(material.map);
  assert.equal(material.color.getHexString(), 'ffffff');
}
