//! Every state and its arrow, on a grid where nothing can overlap.
//!
//! A bare cycle is a rectangular loop, as in the paper's figures. A cycle with tails is a column,
//! and its tails are trees that branch to the right, one leaf a row.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::card::{ACCENT, LINE, Title, card};

const RADIUS: i32 = 16;
const PITCH: i32 = 56;
/// Leaves have no arrows between them, so their rows can be closer.
const LEAF_PITCH: i32 = 38;
/// How far left of a column's centre its closing arrow runs.
const RETURN: i32 = RADIUS + 16;
const GAP: i32 = 24;
const LOOP_COLUMNS: usize = 16;
const SHELF_WIDTH: i32 = LOOP_COLUMNS as i32 * PITCH;

type Point = (i32, i32);

/// One cycle with its tails, drawn with its top left corner at the origin.
#[derive(Default)]
struct Figure {
    svg: String,
    size: Point,
}

impl Figure {
    fn state(&mut self, state: usize, (x, y): Point, on_cycle: bool) {
        let (fill, stroke) = if on_cycle { ("#dbeafe", ACCENT) } else { ("#ffffff", LINE) };
        let baseline = y + 5;
        self.svg += &format!(
            r#"<circle cx="{x}" cy="{y}" r="{RADIUS}" fill="{fill}" stroke="{stroke}"/><text x="{x}" y="{baseline}">{state}</text>
"#
        );
        self.size = (self.size.0.max(x + RADIUS), self.size.1.max(y + RADIUS));
    }

    /// An arrow of level and upright strokes, from one state's centre to another's.
    fn arrow(&mut self, route: &[Point], colour: &str) {
        let mut route = route.to_vec();
        route.dedup();
        let last = route.len() - 1;
        let towards = |from: Point, to: Point, length: i32| {
            (from.0 + (to.0 - from.0).signum() * length, from.1 + (to.1 - from.1).signum() * length)
        };
        let tip = towards(route[last], route[last - 1], RADIUS + 1);
        let neck = towards(route[last], route[last - 1], RADIUS + 9);
        let side = ((neck.1 - tip.1) / 2, (neck.0 - tip.0) / 2);
        (route[0], route[last]) = (towards(route[0], route[1], RADIUS), neck);
        let head = [tip, (neck.0 + side.0, neck.1 + side.1), (neck.0 - side.0, neck.1 - side.1)];
        let list = |points: &[Point]| {
            points.iter().map(|(x, y)| format!("{x},{y}")).collect::<Vec<_>>().join(" ")
        };
        self.svg += &format!(
            r#"<polyline points="{}" fill="none" stroke="{colour}" stroke-width="1.5"/><polygon points="{}" fill="{colour}"/>
"#,
            list(&route),
            list(&head)
        );
    }

    /// Along the top, back and forth below it, and up the left side, for a length of at least 4.
    fn bare_loop(cycle: &[usize]) -> Self {
        let columns = LOOP_COLUMNS.min(cycle.len().div_ceil(2));
        let rows = cycle.len().div_ceil(columns).next_multiple_of(2) as i32;
        let columns = columns as i32;
        let snake = (1..rows).flat_map(|row| {
            (1..columns).map(move |i| (if row % 2 == 1 { columns - i } else { i }, row))
        });
        let mut cells: Vec<Point> = (0..columns)
            .map(|i| (i, 0))
            .chain(snake)
            .chain((1..rows).rev().map(|r| (0, r)))
            .collect();
        // Spare cells are left out where the way runs straight through them.
        for at in (1..cells.len() - 1).rev() {
            if cells.len() > cycle.len() && cells[at - 1].1 == cells[at + 1].1 {
                cells.remove(at);
            }
        }
        let places: Vec<Point> =
            cells.iter().map(|(i, row)| (RADIUS + i * PITCH, RADIUS + row * PITCH)).collect();
        let mut figure = Self::default();
        for (i, &state) in cycle.iter().enumerate() {
            figure.arrow(&[places[i], places[(i + 1) % places.len()]], ACCENT);
            figure.state(state, places[i], true);
        }
        figure
    }

    fn column(cycle: &[usize], feeders: &[Vec<usize>]) -> Self {
        let mut figure = Self::default();
        let x = RETURN;
        let top = RADIUS;
        let mut y = top;
        for (i, &state) in cycle.iter().enumerate() {
            let below = figure.tails(state, (x, y), feeders) + PITCH;
            if i + 1 < cycle.len() {
                figure.arrow(&[(x, y), (x, below)], ACCENT);
            } else if i > 0 {
                figure.arrow(&[(x, y), (0, y), (0, top), (x, top)], ACCENT);
            } else {
                let under = y + RETURN;
                figure.arrow(&[(x, y), (x, under), (0, under), (0, y), (x, y)], ACCENT);
                figure.size.1 = figure.size.1.max(under);
            }
            figure.state(state, (x, y), true);
            y = below;
        }
        figure
    }

    /// Draws the tails that lead to a state, and returns the lowest row that they use.
    fn tails(&mut self, state: usize, (x, y): Point, feeders: &[Vec<usize>]) -> i32 {
        let mut next_row = y;
        let mut lowest = y;
        for &feeder in &feeders[state] {
            let place = (x + PITCH + 8, next_row);
            let trunk = x + PITCH - RADIUS - 4;
            self.arrow(&[place, (trunk, place.1), (trunk, y), (x, y)], LINE);
            self.state(feeder, place, false);
            lowest = self.tails(feeder, place, feeders);
            next_row = lowest + LEAF_PITCH;
        }
        lowest
    }
}

/// The cycles of a map, longest first, each from its least state.
fn cycles_of(next: &[usize]) -> Vec<Vec<usize>> {
    let mut cycles: Vec<Vec<usize>> = Vec::new();
    for start in 0..next.len() {
        let walk = core::iter::successors(Some(start), |&x| Some(next[x])).take(next.len() + 1);
        if let Some(last) = walk.clone().skip(1).position(|x| x <= start) {
            let cycle: Vec<usize> = walk.take(last + 1).collect();
            if next[cycle[last]] == start {
                cycles.push(cycle);
            }
        }
    }
    cycles.sort_by_key(|cycle| core::cmp::Reverse(cycle.len()));
    cycles
}

/// The picture of the map that takes each index to its entry.
pub(crate) fn graph(title: &Title, next: &[usize]) -> String {
    let cycles = cycles_of(next);
    let mut feeders = vec![Vec::new(); next.len()];
    for x in (0..next.len()).filter(|x| !cycles.iter().any(|cycle| cycle.contains(x))) {
        feeders[next[x]].push(x);
    }

    // The figures stand side by side on shelves.
    let mut svg = String::from("<g text-anchor=\"middle\">\n");
    let ((mut x, mut y), mut size) = ((0, 0), (0, 0));
    for cycle in &cycles {
        let is_bare = cycle.len() >= 4 && cycle.iter().all(|&state| feeders[state].is_empty());
        let figure =
            if is_bare { Figure::bare_loop(cycle) } else { Figure::column(cycle, &feeders) };
        if x > 0 && x + figure.size.0 > SHELF_WIDTH {
            (x, y) = (0, size.1 + GAP);
        }
        svg += &format!("<g transform=\"translate({x} {y})\">\n{}</g>\n", figure.svg);
        size = (size.0.max(x + figure.size.0), size.1.max(y + figure.size.1));
        x += figure.size.0 + GAP;
    }
    card(title, size, &(svg + "</g>\n"))
}
