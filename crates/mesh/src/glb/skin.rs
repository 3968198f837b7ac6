//! A rig as a glTF skin and its animation.

use super::buffer::Buffer;
use crate::model::{Hold, Rig};
use glam::{Mat4, Vec3};
use serde_json::{Value, json};

pub(super) fn add_holds(holds: &[Hold], attributes: &mut Value, buffer: &mut Buffer) {
    let holds = || holds.iter();
    attributes["JOINTS_0"] = buffer.byte_attribute(holds().map(|hold| hold.bones)).into();
    attributes["WEIGHTS_0"] = buffer.attribute(holds().map(|hold| hold.weights)).into();
    attributes["TEXCOORD_1"] = buffer.attribute(holds().map(|hold| [hold.bend, hold.phase])).into();
}

/// The document's one node is the mesh. The bones follow it, in their order.
pub(super) fn add_bones(rig: &Rig, document: &mut Value, buffer: &mut Buffer) {
    let bones = || rig.bones.iter().zip(1_usize..);
    let mut nodes = vec![document["nodes"][0].take()];
    nodes[0]["skin"] = 0.into();
    for (bone, node) in bones() {
        let from = bone.parent.map_or(Vec3::ZERO, |parent| rig.bones[parent].pivot);
        nodes.push(json!({"name": bone.name, "translation": (bone.pivot - from).to_array()}));
        let children = bones().filter(|(child, _)| child.parent == Some(node - 1));
        let children: Vec<usize> = children.map(|(_, node)| node).collect();
        if !children.is_empty() {
            nodes[node]["children"] = children.into();
        }
    }
    let binds = bones().map(|(bone, _)| Mat4::from_translation(-bone.pivot).to_cols_array());
    let joints: Vec<usize> = bones().map(|(_, node)| node).collect();
    document["skins"] =
        json!([{"joints": joints, "skeleton": 1, "inverseBindMatrices": buffer.floats(binds)}]);
    document["nodes"] = nodes.into();
    document["scenes"][0]["nodes"] = json!([0, 1]);

    let steps = rig.bones.iter().map(|bone| bone.turns.len()).max().unwrap_or(0).max(2) - 1;
    let times =
        buffer.floats((0..=steps).map(|step| [rig.loop_seconds * (step as f32 / steps as f32)]));
    buffer.bound(times, &[0.0], &[rig.loop_seconds]);
    let (mut samplers, mut channels) = (Vec::new(), Vec::new());
    for (bone, node) in bones().filter(|(bone, _)| !bone.turns.is_empty()) {
        let turns = buffer.floats(bone.turns.iter().map(|turn| turn.to_array()));
        channels
            .push(json!({"sampler": samplers.len(), "target": {"node": node, "path": "rotation"}}));
        samplers.push(json!({"input": times, "output": turns}));
    }
    // Godot loops an animation whose name ends so.
    document["animations"] =
        json!([{"name": "wind-loop", "samplers": samplers, "channels": channels}]);
}
