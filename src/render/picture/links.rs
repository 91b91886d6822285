//! Arrows from a further occurrence of a shared node to where it is drawn.

use super::drawing::{Item, Point};
use crate::render::Tone;

/// Where a node is drawn.
#[derive(Clone, Copy, Default)]
pub struct Area {
    pub center: Point,
    pub size: Point,
}

/// A straight line between two points. Places on it count from 0 to 1.
struct Segment([Point; 2]);

impl Segment {
    fn at(&self, share: f64) -> Point {
        let [from, to] = self.0;
        [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]))
    }

    /// Where it enters an area and where it leaves, if it meets it.
    fn within(&self, area: &Area) -> Option<(f64, f64)> {
        let [from, to] = self.0;
        let (mut enters, mut leaves) = (0.0_f64, 1.0_f64);
        for axis in [0, 1] {
            // Parallel to the sides this is infinite, with the signs that the comparisons need.
            let [one, other] = [-0.5, 0.5].map(|side| {
                (area.center[axis] + side * area.size[axis] - from[axis]) / (to[axis] - from[axis])
            });
            enters = enters.max(one.min(other));
            leaves = leaves.min(one.max(other));
        }
        (enters < leaves).then_some((enters, leaves))
    }
}

/// One that would run through a third node is left out: the words of the occurrence tell the same.
pub fn arrow(areas: &[Area], from: usize, to: usize) -> Option<Item> {
    let segment = Segment([areas[from].center, areas[to].center]);
    let mut others = (0..areas.len()).filter(|&other| other != from && other != to);
    if others.any(|other| segment.within(&areas[other]).is_some()) {
        return None;
    }
    let (_, start) = segment.within(&areas[from])?;
    let (end, _) = segment.within(&areas[to])?;
    Some(Item::Path {
        points: vec![segment.at(start), segment.at(end)],
        has_arrow: true,
        tone: Tone::Notice,
    })
}
