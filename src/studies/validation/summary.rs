//! What the differences of many cells add up to.

use std::collections::HashMap;

use super::{Case, Checked};
use crate::gaussian::Ordering;
use crate::{Level, Result};

/// The distribution of some differences.
#[derive(Debug, Clone, Copy)]
pub struct Spread {
    pub mean: f64,
    pub deviation: f64,
    pub least: f64,
    pub most: f64,
}

impl Spread {
    fn of(values: &[f64]) -> Option<Self> {
        let average = |f: &dyn Fn(f64) -> f64| {
            values.iter().map(|v| f(*v)).sum::<f64>() / values.len() as f64
        };
        let mean = average(&|v| v);
        Some(Self {
            mean,
            deviation: average(&|v| (v - mean).powi(2)).sqrt(),
            least: values.iter().copied().reduce(f64::min)?,
            most: values.iter().copied().reduce(f64::max)?,
        })
    }
}

/// The differences of a set of cells.
#[derive(Debug, Clone, Copy)]
pub struct Summary {
    /// The cells that could be compared.
    pub cells: usize,
    pub agree: usize,
    /// Of the lower and the upper ends. An end that is 0 in both, or infinite in either, is left out.
    pub ends: [Option<Spread>; 2],
    /// The root mean square over the same ends.
    pub rms: f64,
    /// The ends that are infinite on one side only.
    pub infinite: usize,
}

impl Summary {
    pub fn of<'a>(cells: impl IntoIterator<Item = &'a Checked>, tolerance: Option<f64>) -> Self {
        let (mut count, mut agree, mut infinite, mut differences) = (0, 0, 0, [vec![], vec![]]);
        for cell in cells {
            let (Some(agrees), Some(exact)) = (cell.agrees(tolerance), cell.exact) else {
                continue;
            };
            count += 1;
            agree += usize::from(agrees);
            for (end, list) in differences.iter_mut().enumerate() {
                match cell.difference(end) {
                    Some(d) if d.is_infinite() => infinite += 1,
                    Some(d) if d != 0.0 || exact[end].value.is_normal() => list.push(d),
                    _ => {}
                }
            }
        }
        let all = differences.concat();
        let rms = (all.iter().map(|d| d * d).sum::<f64>() / all.len().max(1) as f64).sqrt();
        Self { cells: count, agree, ends: differences.map(|list| Spread::of(&list)), rms, infinite }
    }
}

/// The cells of each level and σ_ε, in the order that the table has them.
pub fn by_column(cells: &[Checked]) -> Vec<(Level, f64, Vec<&Checked>)> {
    let (mut columns, mut index) = (Vec::new(), HashMap::new());
    for (cell, case) in cells.iter().filter_map(|cell| Some((cell, cell.entry.case.as_ref()?))) {
        let (level, sigma_eps) = (case.level(), case.sigma_eps());
        let k = *index.entry([level.alpha(), sigma_eps].map(f64::to_bits)).or_insert(columns.len());
        if k == columns.len() {
            columns.push((level, sigma_eps, Vec::new()));
        }
        columns[k].2.push(cell);
    }
    columns
}

/// A convention that a table's author may have followed.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Variant {
    Ordering(Ordering),
    Monotone(bool),
}

impl Variant {
    /// Those that would change `case`.
    pub fn all_for(case: &Case) -> Vec<Self> {
        match case {
            Case::Gaussian(c, _) if c.sigma_eps() > 0.0 => {
                Ordering::ALL.iter().copied().map(Self::Ordering).collect()
            }
            Case::Counts(c, _) | Case::Sensitivity(c)
                if c.to_builder().monotone(true).build().is_ok() =>
            {
                vec![Self::Monotone(false), Self::Monotone(true)]
            }
            _ => Vec::new(),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Ordering(ordering) => ordering.name(),
            Self::Monotone(true) => "monotone",
            Self::Monotone(false) => "plain",
        }
    }

    /// The same cell under this convention.
    pub fn recheck(self, cell: &Checked) -> Result<Checked> {
        let Some(case) =
            cell.entry.case.as_ref().filter(|case| Self::all_for(case).contains(&self))
        else {
            return Ok(cell.clone());
        };
        let case = match (case, self) {
            (Case::Gaussian(c, x), Self::Ordering(ordering)) if c.ordering() != ordering => {
                Case::Gaussian(c.to_builder().ordering(ordering).build()?, *x)
            }
            (Case::Counts(c, n), Self::Monotone(on)) if c.monotone() != on => {
                Case::Counts(c.to_builder().monotone(on).build()?, *n)
            }
            (Case::Sensitivity(c), Self::Monotone(on)) if c.monotone() != on => {
                Case::Sensitivity(c.to_builder().monotone(on).build()?)
            }
            _ => return Ok(cell.clone()),
        };
        Checked::new(super::Entry { case: Some(case), ..cell.entry })
    }
}
