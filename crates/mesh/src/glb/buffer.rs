//! A GLB's binary chunk, and the JSON that says what is where in it.

use serde_json::{Value, json};

const ARRAY_BUFFER: u32 = 34962;
const ELEMENT_ARRAY_BUFFER: u32 = 34963;
const UNSIGNED_BYTE: u32 = 5121;
const UNSIGNED_SHORT: u32 = 5123;
const UNSIGNED_INT: u32 = 5125;
const FLOAT: u32 = 5126;
const LINEAR: u32 = 9729;
const LINEAR_MIPMAP_LINEAR: u32 = 9987;

/// Each method that adds numbers gives the index of their accessor.
#[derive(Default)]
pub(super) struct Buffer {
    binary: Vec<u8>,
    views: Vec<Value>,
    accessors: Vec<Value>,
    images: Vec<Value>,
}

impl Buffer {
    pub fn floats<const N: usize>(&mut self, items: impl Iterator<Item = [f32; N]>) -> usize {
        self.accessor(items.flatten().map(f32::to_le_bytes), N, FLOAT, None)
    }

    pub fn attribute<const N: usize>(&mut self, items: impl Iterator<Item = [f32; N]>) -> usize {
        self.accessor(items.flatten().map(f32::to_le_bytes), N, FLOAT, Some(ARRAY_BUFFER))
    }

    pub fn byte_attribute(&mut self, items: impl Iterator<Item = [u8; 4]>) -> usize {
        self.accessor(items.flatten().map(|byte| [byte]), 4, UNSIGNED_BYTE, Some(ARRAY_BUFFER))
    }

    pub fn indices(&mut self, indices: &[u32], corners: usize) -> usize {
        let (all, target) = (indices.iter(), Some(ELEMENT_ARRAY_BUFFER));
        if corners < usize::from(u16::MAX) {
            self.accessor(all.map(|index| (*index as u16).to_le_bytes()), 1, UNSIGNED_SHORT, target)
        } else {
            self.accessor(all.map(|index| index.to_le_bytes()), 1, UNSIGNED_INT, target)
        }
    }

    pub fn bound(&mut self, accessor: usize, least: &[f32], most: &[f32]) {
        self.accessors[accessor]["min"] = least.into();
        self.accessors[accessor]["max"] = most.into();
    }

    /// Gives the reference that a material holds.
    pub fn texture(&mut self, png: &[u8]) -> Value {
        let (view, _) = self.view(|binary| binary.extend_from_slice(png));
        self.images.push(json!({"bufferView": view, "mimeType": "image/png"}));
        json!({"index": self.images.len() - 1})
    }

    /// Describes the chunk in the document, and gives it.
    pub fn finish(mut self, document: &mut Value) -> Vec<u8> {
        self.binary.resize(self.binary.len().next_multiple_of(4), 0);
        let textures = (0..self.images.len()).map(|source| json!({"source": source, "sampler": 0}));
        document["samplers"] = json!([{"magFilter": LINEAR, "minFilter": LINEAR_MIPMAP_LINEAR}]);
        document["textures"] = textures.collect();
        document["images"] = self.images.into();
        document["accessors"] = self.accessors.into();
        document["bufferViews"] = self.views.into();
        document["buffers"] = json!([{"byteLength": self.binary.len()}]);
        self.binary
    }

    fn accessor<const BYTES: usize>(
        &mut self,
        numbers: impl Iterator<Item = [u8; BYTES]>,
        width: usize,
        component: u32,
        target: Option<u32>,
    ) -> usize {
        let (view, length) =
            self.view(|binary| numbers.for_each(|number| binary.extend_from_slice(&number)));
        if let Some(target) = target {
            self.views[view]["target"] = target.into();
        }
        let kind = ["SCALAR", "VEC2", "VEC3", "VEC4", "MAT4"][width.min(5) - 1];
        let count = length / BYTES / width;
        self.accessors.push(
            json!({"bufferView": view, "componentType": component, "count": count, "type": kind}),
        );
        self.accessors.len() - 1
    }

    /// A view of what `fill` appends, and its length in bytes.
    fn view(&mut self, fill: impl FnOnce(&mut Vec<u8>)) -> (usize, usize) {
        let start = self.binary.len().next_multiple_of(4);
        self.binary.resize(start, 0);
        fill(&mut self.binary);
        let length = self.binary.len() - start;
        self.views.push(json!({"buffer": 0, "byteOffset": start, "byteLength": length}));
        (self.views.len() - 1, length)
    }
}
