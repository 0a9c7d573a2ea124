//! The fitted law beside the other approximations to the same limits.

use super::fit::{Fit, fit};
use super::{End, Law, Parameters, Sample};
use crate::numerics::normal;
use crate::{Level, Result};

/// Smith describes the one-parameter form as good below this x.
pub const SMALL_X: f64 = 3.0;

/// An approximation to one end.
#[derive(Debug, Clone, Copy)]
pub enum Model {
    Refitted(Parameters),
    Published(Parameters),
    /// One constant a, fitted to every point.
    CousinsHighland(f64),
    /// The same, for x below [`SMALL_X`] alone.
    CousinsHighlandSmall(f64),
    /// Convery's density with the `peak` ordering, at this two-sided z. For x ≥ 0.
    ClosedForm(f64),
}

/// How far a model is from the limits that it covers.
#[derive(Debug, Clone, Copy)]
pub struct Residuals {
    pub points: usize,
    pub rms: f64,
    /// The largest in size, as a size.
    pub worst: f64,
}

impl Model {
    pub fn key(self) -> &'static str {
        ["fit", "published", "cousins_highland", "cousins_highland_below_3", "closed_form"]
            [self.rank()]
    }

    /// Its place among the models.
    pub fn rank(self) -> usize {
        match self {
            Self::Refitted(_) => 0,
            Self::Published(_) => 1,
            Self::CousinsHighland(_) => 2,
            Self::CousinsHighlandSmall(_) => 3,
            Self::ClosedForm(_) => 4,
        }
    }

    pub fn label(self) -> &'static str {
        ["this fit", "Smith's values", "constant a", "constant a, x < 3", "closed form, x ≥ 0"]
            [self.rank()]
    }

    /// The model's limit less the sample's, where the model applies.
    pub fn residual(self, sample: &Sample, end: End) -> Option<f64> {
        let Sample { x, sigma_eps: s, .. } = *sample;
        let law = |parameters: Parameters| parameters.scale(sample.plain[end as usize], x, s);
        let predicted = match self {
            _ if !sample.informs(end) => return None,
            Self::Refitted(parameters) | Self::Published(parameters) => law(parameters),
            Self::CousinsHighlandSmall(_) if x >= SMALL_X => return None,
            Self::CousinsHighland(a) | Self::CousinsHighlandSmall(a) => {
                law(Parameters::new(a, 0.0))
            }
            Self::ClosedForm(z) if x < 0.0 || z * s >= 1.0 => return None,
            Self::ClosedForm(z) => {
                (x + z * (1.0 + s * s * (x * x - z * z)).sqrt()) / (1.0 - (z * s).powi(2))
            }
        };
        Some(predicted - sample.limits[end as usize])
    }
}

/// Everything that is found out about one end.
#[derive(Debug, Clone)]
pub struct Comparison {
    pub end: End,
    pub fit: Fit,
    /// The refitted law first. A model that covers no point is left out.
    pub models: Vec<(Model, Residuals)>,
}

impl Comparison {
    pub fn new(samples: &[Sample], end: End, level: Level) -> Result<Self> {
        let fit = fit(samples, end)?;
        let mut models = vec![
            Model::Refitted(fit.parameters),
            Model::Published(Law::PUBLISHED.of(end)),
            Model::CousinsHighland(constant(samples, end, f64::INFINITY)),
            Model::CousinsHighlandSmall(constant(samples, end, SMALL_X)),
        ];
        if end == End::Upper {
            models.push(Model::ClosedForm(normal::tail_quantile(0.5 * level.alpha())));
        }
        let judged = |model: Model| {
            let sizes: Vec<f64> =
                samples.iter().filter_map(|s| Some(model.residual(s, end)?.abs())).collect();
            let rms = (sizes.iter().map(|r| r * r).sum::<f64>() / sizes.len() as f64).sqrt();
            Some((
                model,
                Residuals { points: sizes.len(), rms, worst: sizes.into_iter().reduce(f64::max)? },
            ))
        };
        Ok(Self { end, fit, models: models.into_iter().filter_map(judged).collect() })
    }
}

/// The least-squares a of Cousins and Highland's form, from the samples with x below `below`.
fn constant(samples: &[Sample], end: End, below: f64) -> f64 {
    let (mut overlap, mut norm) = (0.0, 0.0);
    for sample in samples.iter().filter(|sample| sample.informs(end) && sample.x < below) {
        let plain = sample.plain[end as usize];
        let weight = 0.5 * (plain * sample.sigma_eps).powi(2);
        overlap += weight * (sample.limits[end as usize] - plain);
        norm += weight * weight;
    }
    overlap / norm
}
