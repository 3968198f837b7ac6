// Draws models in the browser under one sun and sky.
import * as THREE from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';

const renderer = new THREE.WebGLRenderer({ alpha: true, preserveDrawingBuffer: true });
const FIELD_DEG = 20;

export const load = (path) => new GLTFLoader().loadAsync(path);

/** Where to look, and how much to take in, to see all of a model from any side. */
export function framing(model) {
  const [box, point] = [new THREE.Box3().setFromObject(model, true), new THREE.Vector3()];
  let reach = 0;
  model.traverse(({ geometry }) => {
    for (let index = 0; index < (geometry?.attributes.position.count ?? 0); index++) {
      point.fromBufferAttribute(geometry.attributes.position, index);
      reach = Math.max(reach, Math.hypot(point.x, point.z));
    }
  });
  const middle = new THREE.Vector3(0, (box.min.y + box.max.y) / 2, 0);
  return { middle, span: 1.08 * Math.max(2 * reach, box.max.y - box.min.y) };
}

/** Gives a canvas. The sun is over the viewer's left shoulder, and the backdrop is clear. */
export function draw(model, { middle, span }, { size, yaw = 0, pitch = 0, sunYaw = -50, shadows = false }) {
  const towards = (round, up, distance) =>
    new THREE.Vector3()
      .setFromSphericalCoords(distance, THREE.MathUtils.degToRad(90 - up), THREE.MathUtils.degToRad(round))
      .add(middle);
  const distance = span / 2 / Math.tan(THREE.MathUtils.degToRad(FIELD_DEG / 2));
  const camera = new THREE.PerspectiveCamera(FIELD_DEG, 1, distance / 20, distance * 20);
  camera.position.copy(towards(yaw, pitch, distance));
  camera.lookAt(middle);

  const sun = new THREE.DirectionalLight(0xfff4e0, 2.6);
  sun.position.copy(towards(yaw + sunYaw, 42, 2 * span));
  sun.target.position.copy(middle);
  sun.castShadow = renderer.shadowMap.enabled = shadows;
  const half = 0.7 * span;
  Object.assign(sun.shadow.camera, { left: -half, right: half, top: half, bottom: -half, near: span, far: 3 * span });
  sun.shadow.mapSize.set(2048, 2048);
  sun.shadow.bias = -0.002;
  model.traverse((part) => Object.assign(part, { castShadow: shadows, receiveShadow: shadows, frustumCulled: false }));

  const sky = new THREE.HemisphereLight(0xdfeaff, 0x70684f, 1.7);
  renderer.setSize(size, size, false);
  renderer.render(new THREE.Scene().add(model, sun, sun.target, sky), camera);
  sun.dispose();
  const canvas = Object.assign(document.createElement('canvas'), { width: size, height: size });
  canvas.getContext('2d', { willReadFrequently: true }).drawImage(renderer.domElement, 0, 0);
  return canvas;
}

/** Holds a loaded file's animation at a share of its loop. */
export function pose({ scene, animations: [clip] }, share) {
  const mixer = new THREE.AnimationMixer(scene);
  mixer.clipAction(clip).play();
  mixer.setTime(share * clip.duration);
}

/** How far the wind moves the root's own place and the farthest corner, as shares of the `span`. */
export function drift(file, { span }) {
  const meshes = file.scene.getObjectsByProperty('isSkinnedMesh', true);
  const places = (share) => {
    pose(file, share);
    file.scene.updateMatrixWorld(true);
    const own = (mesh) =>
      Array.from({ length: mesh.geometry.attributes.position.count }, (_, index) => mesh.getVertexPosition(index, new THREE.Vector3()));
    return meshes.flatMap(own);
  };
  const [before, after] = [places(0.1), places(0.35)];
  const moves = before.map((place, index) => place.distanceTo(after[index]) / span);
  // A billboard has no corner at the root, so there it is the lowest corners that hold the foot.
  const isInFoot = (place) => place.length() < 0.025 * span || (before.length <= 32 && Math.abs(place.y) < 0.03 * span);
  return { foot: Math.max(0, ...moves.filter((_, index) => isInFoot(before[index]))), crown: Math.max(...moves) };
}

/** A PNG, in base 64, of canvases in rows of so many. Each is shrunk to `side`, which smooths it. */
export function sheet(canvases, across, side, backdrop = '#f4f2e8') {
  const [width, height] = [across, Math.ceil(canvases.length / across)].map((count) => count * side);
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  const context = Object.assign(canvas.getContext('2d'), { fillStyle: backdrop, imageSmoothingQuality: 'high' });
  context.fillRect(0, 0, width, height);
  canvases.forEach((one, index) =>
    context.drawImage(one, (index % across) * side, Math.floor(index / across) * side, side, side),
  );
  return canvas.toDataURL().split(',')[1];
}
