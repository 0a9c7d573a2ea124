#import "data.typ": *

#set document(title: "Scale uncertainties in the unified approach: a replication", date: none)
#set page(paper: "a4", margin: 2.3cm, numbering: "1")
#set text(size: 10.5pt)
#set par(justify: true)
#set heading(numbering: "1")
#set math.equation(numbering: "(1)")
#show figure.caption: set text(size: 9.5pt)
#show figure.where(kind: table): set figure.caption(position: top)
#show figure.where(kind: table): set text(size: 9.5pt)

#let se = $sigma_epsilon$
#let (fit, grid-study, smith, table-x) = ("fit", "grid", "smith", "table_x").map(result)
#let example = ("peak", "normalized", "mle").map(result)
#let printed = smith.rows.find(row => row.x == 3 and row.sigma_eps == 0.3)
#let offsets(ordering, s) = heights("extra_residuals", "upper limit, " + ordering, series: "σ_ε = " + s)
#let coarse = grid-study.rows.filter(row => row.step == 0.1)
#let recipe(background, mu, s) = (
  rows("figure4_coverage")
    .filter(row => row.panel == "μ_b / σ_y = " + background and row.series == "σ_ε = " + s)
    .filter(row => float(row.x) == mu)
    .map(row => float(row.y))
    .first()
)
#let calibrated = heights("extra_frequentist", "measured anew")
#let at-worst = result("fixed").rows.first()

#align(center)[
  #text(16pt)[Scale uncertainties in the unified approach: a replication]

  The fcbelt developers
]

#pad(x: 1cm)[
  *Abstract.* Smith [1] extended the intervals of Feldman and Cousins [2] to a Gaussian measurement
  whose detection efficiency is uncertain. We recompute that work with no grid. Its conclusions
  hold: the intervals grow smoothly, about as the square of the relative uncertainty #se, and cover
  when the efficiency is treated as random. Two details matter to anyone who uses its numbers. Its
  rank can be read in more than one way, and the tables follow the reading used for its plots. And
  for $se > 0$ the tabulated upper limits are about $#fix(mean(offsets("peak", "0.3")), 1) sigma$
  too high, which is the accuracy that the paper claims for itself. We also refit its scaling law,
  and find the coverage at a fixed true efficiency.
]

= Method

Throughout, the measurement $x$ and the signal $mu >= 0$ are in units of the standard deviation
$sigma$, and the level is 90%. The true efficiency is $t$ times its estimate $hat(S)$, with $t$
normal around 1 with width #se and cut to $0 <= t <= 1 \/ hat(S)$. Averaging over $t$ gives
Stenson's density [3],
$
  P(x|mu) prop 1 / sqrt(v) exp(-(x - mu)^2 / (2 v))
  [Phi(m / tau) - Phi((m - 1 \/ hat(S)) / tau)],
$
with $v = 1 + mu^2 se^2$, $m = (1 + mu x se^2) \/ v$ and $tau = se \/ sqrt(v)$. Without the bracket
it is Convery's [4]; @densities shows how close they are. The acceptance region of $mu$ holds the
$x$ of highest rank $R = P(x|mu) \/ P(x|b)$, where $b$ is the best fit.

The paper builds these regions on a grid of 0.1 in $x$ and $mu$. We need no belt, because at a limit
the observed $x$ is itself an edge of the region. We find the other edge by Brent's method,
integrate both tails by adaptive Gauss-Kronrod quadrature, and solve for the $mu$ at which they hold
10%. @belts shows the result.

= The rank has three readings

The width of $P$ grows with $mu$, so it matters how the two densities in $R$ are scaled. The paper's
text calls for unit area; we call that _normalized_. Its figures scale each density to
$P(mu|mu) = 1$; we call that _peak_. Both take $b = max(0, x)$. A footnote sets aside the true
maximum of the likelihood, which we call _mle_. All three cover exactly and agree at $se = 0$, but
they are different intervals (@readings).

#figure(
  ruled(
    5,
    ([], [_peak_], [_normalized_], [_mle_], [printed in [1]]),
    ("lower", "upper").map(end => (end, ..example.map(one => fix(one.at(end), 3)), fix(printed.at("published_" + end), 2))),
  ),
  caption: [The limits at $x = 3$ and $se = 0.3$.],
) <readings>

= The published tables

*Measured.* The same program reproduces #table-x.settings.agree of the #table-x.settings.cells
intervals in Table X of [2] to the printed digit, but only #smith.settings.agree of the
#smith.settings.cells in [1]. @offsets and @residuals show the differences. Against _peak_, the upper
limits are too high by an amount that hardly depends on #se, once that is above 0. Against the other readings the
difference grows with both #se and $x$. The lower limits differ from _peak_ by
#fix(calc.min(..heights("extra_residuals", "lower limit")), 3) to
#fix(calc.max(..heights("extra_residuals", "lower limit")), 3, plus: true).

#figure(
  ruled(
    4,
    (se, [_peak_], [_normalized_], [_mle_]),
    ("0", "0.03", "0.1", "0.2", "0.3").map(s => (
      s,
      ..("peak", "normalized", "mle").map(ordering => {
        let all = offsets(ordering, s)
        [#fix(mean(all), 3) (#fix(calc.min(..all), 3) to #fix(calc.max(..all), 3))]
      }),
    )),
  ),
  caption: [Printed minus exact upper limit: the mean and the range over each column.],
) <offsets>

#picture("extra_residuals", width: 88%)[
  The printed limits of [1] minus the exact ones, under each reading of the rank.
] <residuals>

We rebuilt the grid from the paper's description, with no tuning. With straight lines between the
steps in $mu$, its upper limits at $se = 0.3$ are off on average by
#fix(coarse.at(0).table_offset, 3, plus: true), #fix(coarse.at(1).table_offset, 3) or
#fix(coarse.at(2).table_offset, 3), as the edge of a region is read at the outside, the centre or
the inside of its last bin. Taking the first rejected $mu$ instead gives
#fix(coarse.at(0).stepped_offset, 3, plus: true) at the outside. The paper's offset is
#fix(grid-study.settings.printed_offset, 3, plus: true).

*Inferred.* The tables were made with the _peak_ reading, and their offset comes from the grid. A
grid of that size can give such an offset, but we found no plain reading that gives the printed
digits, so the cause is not proved. For upper limits it is on the safe side. The reading matters more than the
offset: someone who follows the text, and not the figures, gets an upper limit
#fix(100 * (1 - example.at(1).upper / example.at(0).upper), 0)% lower in @readings.

= The scaling law

To spare its readers the construction, the paper offers
$
  U = U_0 (1 + a U_0 se^2 \/ 2), quad a = A exp(-B max(x, 2) \/ 2),
$ <law>
where $U_0$ is the same limit at $se = 0$. We fitted $A$ and $B$ to exact _peak_ limits at
$se = 0.3$ and $x = -3, -2.9, ..., 10$, by unweighted least squares (@refit, @scaling).

#figure(
  ruled(
    5,
    ([], $A$, $B$, [RMS residual], [worst residual]),
    ("upper", "lower").map(end => (
      ("published", fit.at(end).published, 2, 3),
      ("refitted", fit.at(end), 4, 5),
    ).map(((name, law, a, b)) => (
      end + ", " + name, fix(law.A, a), fix(law.B, b), fix(law.rms_residual, 3), fix(law.worst_residual, 3),
    ))),
  ),
  caption: [The parameters of @law. The residuals are misfit, not noise, so we quote no errors.],
) <refit>

#picture("figure7_scaling")[The scaling law against the exact limits (Fig. 7 of [1]).] <scaling>

The published law is as good as the paper says, and refitting makes it
#fix(fit.upper.published.worst_residual / fit.upper.worst_residual, 0) times better. As published it misses the
_normalized_ limits by up to #fix(result("fit_normalized").upper.published.worst_residual, 1), which
again points to _peak_. For $x < 3$ a constant $a$, the form of Cousins and Highland [5], fits with
$a = #fix(fit.upper.cousins_highland_below_3.a, 2)$, where the paper finds 2 (@dependence). Simpler
still, Convery's density has a closed form for $x >= 0$,
$
  U = (x + z sqrt(1 + se^2 (x^2 - z^2))) / (1 - z^2 se^2), quad z = Phi^(-1)(0.95),
$
which has no parameters and is within #fix(fit.upper.closed_form.worst_residual, 3) of the exact
limits here.

= Coverage

*The paper's ensemble* draws the efficiency and the background anew for each experiment, and
estimates $sigma$ from the counts. With exact intervals (@coverage) and a reduced background of 10,
the coverage at $se = 0.3$ is #fix(recipe("10", 0.1, "0.3"), 3) at $mu = 0.1$,
#fix(recipe("10", 1, "0.3"), 3) at $mu = 1$ and #fix(recipe("10", 10, "0.3"), 3) at $mu = 10$. The
paper sees such an excess at small $mu$, and puts it partly down to its numerics. We find it with
exact intervals, and at $se = 0$ too (#fix(recipe("10", 0.1, "0"), 3)), so it is in the recipe. It
fades as the background grows and $sigma$ becomes well known. At a small background of 3 the
coverage dips to #fix(recipe("3", 0.5, "0.3"), 3).

#picture("figure4_coverage", width: 88%)[
  Coverage in the paper's ensemble (Fig. 4 of [1]). The paper's text names only the background 0.
] <coverage>

*A fixed true efficiency* is what a real experiment has, and the paper does not consider it. If the
estimate is also held fixed, the coverage depends strongly on how wrong it is (@frequentist, left).
At $mu = 5$ and $se = 0.3$ it is #fix(heights("extra_frequentist", "true scale", series: "t = 1", x: 5).first(), 3)
for $t = 1$, but #fix(at-worst.coverage, 3) for $t = 0.4$, two standard deviations low. The
frequentist question is a different one: the efficiency is measured anew each time, which changes
both the estimate of the signal and #se. Then the coverage stays between
#fix(calc.min(..calibrated), 3) and #fix(calc.max(..calibrated), 3) at the points we tried
(@frequentist, right). So the method is close to frequentist here, though not exactly.

#picture("extra_frequentist")[
  Coverage when the true efficiency is fixed. On the right, trials whose estimate is below its own
  error are left out.
] <frequentist>

= Accuracy

Each limit comes with an error that covers the quadrature, both root searches and rounding. We
compared doubles with arbitrary precision at #survey.map(row => int(row.points)).sum() seeded points,
over $|x| <= 10^6$, $se <= 1$ and levels up to $1 - 10^(-9)$. Relative to the larger of 1 and the
limit, the worst true error was #sci(calc.max(..survey.map(row => float(row.worst_error)))). The
reported error was too small in #survey.map(row => int(row.too_small)).sum() of
#survey.map(row => int(row.limits)).sum() limits. The formulas are checked by a separate program
that integrates over the efficiency instead of over $x$. A grid's error falls only as its step (we
measure an order of #fix(grid-study.settings.order_centre, 2)), so each further digit costs it a
hundred times more work (@cost).

#picture("extra_cost", width: 66%)[The error of a limit against the work that it takes.] <cost>

#place.flush()

= What could not be checked

We had the paper's text and tables, but not its scripts or the images of its figures. So the figures
here follow its captions, and were not compared with the originals. Its text does not give the histogram
of its example, the signals of its densities, three of its backgrounds, or the range and weights of
its fit; we chose our own. We did not reproduce the points that it takes from other authors, and
show our own profile-likelihood limits [6] in their place. That the rank has one peak, and that the
accepted signals are connected, rests on scans and not on proof.

#heading(numbering: none)[References]

#set enum(numbering: "[1]")
#text(9.5pt)[
  + E. S. Smith, _Multiplicative scale uncertainties in the unified approach for constructing confidence intervals_, Jefferson Lab.
  + G. J. Feldman and R. D. Cousins, Phys. Rev. D 57, 3873 (1998).
  + K. Stenson, arXiv:physics/0605236 (2006).
  + M. R. Convery, SLAC-TN-03-001 (2003).
  + R. D. Cousins and V. L. Highland, Nucl. Instrum. Meth. A 320, 331 (1992).
  + W. A. Rolke, A. M. Lopez and J. Conrad, Nucl. Instrum. Meth. A 551, 493 (2005).
]

#pagebreak()
#heading(numbering: none)[Appendix: the paper's other figures and its tables, recomputed]

#picture("figure1_densities", width: 78%, placement: none)[The two densities (Fig. 1 of [1]).] <densities>
#picture("figure2_rank", width: 78%, placement: none)[The rank at a small signal (Fig. 2 of [1]).]
#picture("figure3_belts", placement: none)[The limits against the measurement (Fig. 3 of [1]).] <belts>
#picture("figure5_example", width: 88%, placement: none)[A histogram at four uncertainties (Fig. 5 of [1]).]
#picture("figure6_dependence", placement: none)[The upper limit against #se (Fig. 6 of [1]).] <dependence>

#for (name, number) in (("table1", 1), ("table2", 2)) {
  let all = rows(name)
  figure(
    ruled(
      6,
      ($x$, ..all.slice(0, 5).map(row => $se = #float(row.sigma_eps)$)),
      all.chunks(5).map(line => (
        fix(float(line.first().x), 1),
        ..line.map(row => fix(float(row.lower), 2) + "–" + fix(float(row.upper), 2)),
      )),
      first: right,
    ),
    caption: [Exact 90% intervals with the _peak_ reading (Table #number of [1]).],
  )
}
