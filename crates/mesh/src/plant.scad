// Scales the radius of every limb
girth = 1; // [0.25:0.05:3]
// Sides of a limb
sides = 6; // [3:24]
show_leaves = true;
// Unite the parts into one solid, for cutting or joining. Slow; slicers do not need it.
fuse = false;

/* [Hidden] */
least = min_thickness_mm / 2;
tall = height_mm - 0.6 * base_mm - least;

function place(p) = p * tall + [0, 0, 0.6 * base_mm];
function unit(v) = norm(v) > 1e-9 ? v / norm(v) : [0, 0, 1];
function across(d) = unit(cross(d, abs(d.z) < 0.9 ? [0, 0, 1] : [1, 0, 0]));
function ring(centre, u, v, r, n) =
    [for (i = [0:n - 1]) centre + (u * cos(360 * i / n) + v * sin(360 * i / n)) * r];
function on_bed(points) = [for (p = points) [p.x, p.y, max(p.z, 0)]];

// Every part is two rings of n points between two end points.
function faces(n) = [for (i = [0:n - 1]) let (j = (i + 1) % n) each
    [[i, n + i, n + j], [i, n + j, j], [2 * n, i, j], [2 * n + 1, n + j, n + i]]];

function rod(data) = let (
    a = place(data[0]), b = place(data[1]), d = unit(b - a), u = across(d), v = cross(d, u),
    ra = max(data[2] * tall * girth, least), rb = max(data[3] * tall * girth, least)
) on_bed(concat(ring(a - d * ra / 8, u, v, ra, sides), ring(b + d * rb / 8, u, v, rb, sides),
    [a - d * ra * 0.7, b + d * rb * 0.7]));

function blade(data) = let (
    a = place(data[0]), d = unit(data[1] - data[0]),
    length = max(norm(data[1] - data[0]) * tall, 3 * least),
    face = norm(cross(d, data[2])) > 1e-9 ? unit(cross(d, data[2])) : across(d),
    u = cross(face, d) * max(norm(data[2]) * tall, least), v = face * least
) on_bed(concat(ring(a + d * length * 0.25, u, v, 1, 4), ring(a + d * length * 0.6, u, v, 1, 4),
    [a - d * least, a + d * length]));

function base() = let (r = max(base_radius() * tall, 6 * least), x = [1, 0, 0], y = [0, 1, 0])
    concat(ring([0, 0, 0], x, y, r, 64), ring([0, 0, base_mm], x, y, r * 0.96, 64),
        [[0, 0, 0], [0, 0, base_mm]]);

// Each kind is a list of parts, and the points in each of their rings.
kinds = [
    [[for (data = rods()) rod(data)], sides],
    [show_leaves ? [for (data = blades()) blade(data)] : [], 4],
    [base_mm > 0 ? [base()] : [], 64],
];

function first(k) = k == 0 ? 0 : first(k - 1) + len(kinds[k - 1][0]) * (2 * kinds[k - 1][1] + 2);

if (fuse) {
    for (kind = kinds, part = kind[0]) polyhedron(part, faces(kind[1]));
} else {
    polyhedron(
        [for (kind = kinds, part = kind[0]) each part],
        [for (k = [0:2]) let (n = kinds[k][1], one = faces(n), start = first(k))
            for (i = [0:1:len(kinds[k][0]) - 1]) let (o = start + i * (2 * n + 2))
                for (face = one) face + [o, o, o]],
        convexity = 10);
}
