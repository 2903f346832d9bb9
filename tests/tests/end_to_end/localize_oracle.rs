//! Laman graphs and Newton's method, which share no code with what they test.

use std::collections::BTreeSet;

pub type Edges = Vec<[usize; 2]>;
pub type Points = Vec<[f64; 2]>;

/// SplitMix64.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((z ^ (z >> 31)) % bound as u64) as usize
    }

    /// Distinct points of a square grid.
    pub fn grid_points(&mut self, count: usize, side: usize) -> Points {
        let mut points = Points::new();
        while points.len() < count {
            let point = [(); 2].map(|()| self.below(side) as f64);
            if !points.contains(&point) {
                points.push(point);
            }
        }
        points
    }

    fn shaken(&mut self, points: &[[f64; 2]], reach: f64) -> Points {
        let mut shake = |x: f64| x + reach * (self.below(2_000_001) as f64 / 1e6 - 1.0);
        points.iter().map(|point| point.map(&mut shake)).collect()
    }
}

/// Every Laman graph with `n` vertices, once up to isomorphism, by Henneberg's two steps.
pub fn laman_graphs(n: usize) -> Vec<Edges> {
    if n == 2 {
        return vec![vec![[0, 1]]];
    }
    let (new, mut found) = (n - 1, BTreeSet::new());
    for graph in laman_graphs(new) {
        for (u, v) in (0..new).flat_map(|v| (0..v).map(move |u| (u, v))) {
            let mut joined = [&graph[..], &[[u, new], [v, new]]].concat();
            found.insert(canonical(&joined, n));
            if graph.contains(&[u, v]) {
                joined.retain(|&edge| edge != [u, v]);
                for w in (0..new).filter(|&w| w != u && w != v) {
                    found.insert(canonical(&[&joined[..], &[[w, new]]].concat(), n));
                }
            }
        }
    }
    found.into_iter().collect()
}

/// The least list of edges, over the labellings that sort the vertices by an invariant.
fn canonical(edges: &[[usize; 2]], n: usize) -> Edges {
    let mut colours = vec![1usize; n];
    for _ in 0..2 {
        let before = colours.clone();
        for &[u, v] in edges {
            colours[u] += before[v].pow(2);
            colours[v] += before[u].pow(2);
        }
    }
    let mut labellings = vec![Vec::new()];
    for colour in &colours {
        let labels = colours.iter().filter(|&c| c < colour).count()
            ..colours.iter().filter(|&c| c <= colour).count();
        let mut longer = Vec::new();
        for labelling in &labellings {
            for label in labels.clone().filter(|label| !labelling.contains(label)) {
                longer.push([&labelling[..], &[label]].concat());
            }
        }
        labellings = longer;
    }
    let relabel = |to: Vec<usize>| {
        let mut edges: Edges =
            edges.iter().map(|&[u, v]| [to[u].min(to[v]), to[u].max(to[v])]).collect();
        edges.sort();
        edges
    };
    labellings.into_iter().map(relabel).min().unwrap()
}

pub fn squared(points: &[[f64; 2]], [u, v]: [usize; 2]) -> f64 {
    (points[u][0] - points[v][0]).powi(2) + (points[u][1] - points[v][1]).powi(2)
}

/// The largest difference in a distance: zero for congruent placements, and for no others.
pub fn gap(a: &[[f64; 2]], b: &[[f64; 2]]) -> f64 {
    let pairs = (0..a.len()).flat_map(|v| (0..v).map(move |u| [u, v]));
    pairs.map(|pair| (squared(a, pair).sqrt() - squared(b, pair).sqrt()).abs()).fold(0.0, f64::max)
}

/// Bars with squared lengths, on the vertices `0..n`.
pub struct Linkage {
    pub n: usize,
    pub bars: Vec<([usize; 2], f64)>,
}

/// Where Newton's method came to rest.
pub struct Root {
    pub points: Points,
    /// The rigidity matrix is nearly singular, so the root is known only roughly.
    pub shaky: bool,
}

impl Linkage {
    pub fn planted(edges: &[[usize; 2]], points: &[[f64; 2]]) -> Self {
        Self { n: points.len(), bars: edges.iter().map(|&e| (e, squared(points, e))).collect() }
    }

    /// The file for `--squared`.
    pub fn file(&self) -> String {
        self.bars.iter().map(|([u, v], squared)| format!("{u} {v} {squared}\n")).collect()
    }

    /// The length of the longest bar.
    pub fn size(&self) -> f64 {
        self.bars.iter().map(|bar| bar.1.sqrt()).fold(0.0, f64::max)
    }

    /// The worst error in a squared length, relative to the size.
    pub fn misfit(&self, points: &[[f64; 2]]) -> f64 {
        let errors = self.bars.iter().map(|&(ends, given)| (squared(points, ends) - given).abs());
        errors.fold(0.0, f64::max) / self.size().powi(2)
    }

    pub fn random_root(&self, random: &mut Random) -> Option<Root> {
        self.newton(random.shaken(&vec![[0.0; 2]; self.n], self.size()))
    }

    /// Damped steps of least norm, so that no vertex needs pinning.
    fn newton(&self, mut points: Points) -> Option<Root> {
        let (m, unit) = (self.bars.len(), self.size().powi(2));
        for _ in 0..80 {
            let misfit = self.misfit(&points);
            let arm = |[u, v]: [usize; 2]| [0, 1].map(|axis| points[u][axis] - points[v][axis]);
            let arms: Points = self.bars.iter().map(|bar| arm(bar.0)).collect();
            // The system (J Jᵀ + damping) y = residuals, with the right side as its last column.
            let mut rows = vec![vec![0.0; m + 1]; m];
            for (i, &([a, b], given)) in self.bars.iter().enumerate() {
                for (j, &([c, d], _)) in self.bars.iter().enumerate() {
                    let sign = f64::from(a == c) + f64::from(b == d)
                        - f64::from(a == d)
                        - f64::from(b == c);
                    rows[i][j] = sign * (arms[i][0] * arms[j][0] + arms[i][1] * arms[j][1]);
                }
                rows[i][i] += unit * (0.01 * misfit + 1e-15);
                rows[i][m] = (squared(&points, [a, b]) - given) / 2.0;
            }
            let least_pivot = gauss_jordan(&mut rows);
            if misfit < 1e-14 {
                return Some(Root { points, shaky: least_pivot < 1e-5 * unit });
            }
            for (i, &([u, v], _)) in self.bars.iter().enumerate() {
                for (axis, arm) in arms[i].iter().enumerate() {
                    points[u][axis] -= arm * rows[i][m] / rows[i][i];
                    points[v][axis] += arm * rows[i][m] / rows[i][i];
                }
            }
        }
        None
    }

    /// Whether some root has many others close to it, which an isolated root has not.
    pub fn moves(&self, planted: Option<&Points>, random: &mut Random) -> bool {
        let size = self.size();
        let starts = planted.into_iter().cloned().map(Some).chain(vec![None; 3000]);
        for start in starts {
            let root = start.map_or_else(|| self.random_root(random), |start| self.newton(start));
            let Some(root) = root.filter(|root| root.shaky) else { continue };
            let mut near = vec![root.points];
            for _ in 0..40 {
                let Some(other) = self.newton(random.shaken(&near[0], 0.1 * size)) else {
                    continue;
                };
                let is_new = near.iter().all(|known| gap(known, &other.points) > 0.004 * size);
                if is_new && gap(&near[0], &other.points) < 0.2 * size {
                    near.push(other.points);
                }
            }
            if near.len() >= 10 {
                return true;
            }
        }
        false
    }
}

/// Makes a positive definite system diagonal, and returns its least pivot.
fn gauss_jordan(rows: &mut [Vec<f64>]) -> f64 {
    let mut least = f64::INFINITY;
    for k in 0..rows.len() {
        let pivot = std::mem::take(&mut rows[k]);
        least = least.min(pivot[k]);
        for row in rows.iter_mut().filter(|row| !row.is_empty()) {
            let factor = row[k] / pivot[k];
            row[k..].iter_mut().zip(&pivot[k..]).for_each(|(entry, p)| *entry -= factor * p);
        }
        rows[k] = pivot;
    }
    least
}
