// Measures pictures of a plant on a clear backdrop.

/** Gaps narrower than twice this share of the picture are inside a plant's outline. */
const GAP = 1 / 40;

const pixelsOf = (canvas) => canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data;

/** For each pixel, whether the plant covers it. */
export const covered = (canvas) => Uint8Array.from(new Uint32Array(pixelsOf(canvas).buffer), (pixel) => pixel >>> 31);

export const area = (mask) => mask.reduce((sum, one) => sum + one, 0);

/** Spreads the pixels that have this value by a disc. */
function spread(mask, side, radius, value) {
  const result = mask.slice();
  mask.forEach((own, index) => {
    if (own !== value || [-1, 1, -side, side].every((step) => mask[index + step] === value)) return;
    const [x, y] = [index % side, Math.floor(index / side)];
    for (let row = Math.max(y - radius, 0); row <= Math.min(y + radius, side - 1); row++) {
      const half = Math.floor(Math.sqrt(radius ** 2 - (row - y) ** 2));
      result.fill(value, row * side + Math.max(x - half, 0), row * side + Math.min(x + half + 1, side));
    }
  });
  return result;
}

/** What is covered, with the gaps between leaves and twigs closed. */
export function outline(canvas) {
  const [side, radius] = [canvas.width, Math.round(GAP * canvas.width)];
  return spread(spread(covered(canvas), side, radius, 1), side, radius, 0);
}

/** Intersection over union. */
export const overlap = (a, b) => area(a.map((own, index) => own & b[index])) / area(a.map((own, index) => own | b[index]));

/** The mean of the covered pixels' light, in CIELAB. */
export function meanColour(canvas) {
  const [pixels, mask, sum] = [pixelsOf(canvas), covered(canvas), [0, 0, 0]];
  const linear = (coded) => (coded < 0.04045 ? coded / 12.92 : ((coded + 0.055) / 1.055) ** 2.4);
  mask.forEach((own, index) => own && [0, 1, 2].forEach((part) => (sum[part] += linear(pixels[4 * index + part] / 255))));
  const rows = [[0.4339, 0.3762, 0.1899], [0.2126, 0.7152, 0.0722], [0.0177, 0.1095, 0.8728]];
  const [x, y, z] = rows
    .map((row) => row.reduce((total, share, part) => total + share * sum[part], 0) / area(mask))
    .map((share) => (share > 0.008856 ? Math.cbrt(share) : 7.787 * share + 16 / 116));
  return [116 * y - 16, 500 * (x - y), 200 * (y - z)];
}

/** CIE76. */
export const difference = (a, b) => Math.hypot(...a.map((own, part) => own - b[part]));

/** The share of the plant's pixels that differ between two pictures. */
export function change(one, other) {
  const [a, b] = [one, other].map((canvas) => new Uint32Array(pixelsOf(canvas).buffer));
  return a.filter((own, index) => own !== b[index]).length / a.filter((own, index) => own || b[index]).length;
}
