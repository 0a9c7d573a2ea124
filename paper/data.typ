// The program's output, and the helpers that turn it into the report's numbers.

#let result(name) = json("generated/" + name + ".json")
#let rows(name) = csv("generated/" + name + ".csv", row-type: dictionary)
#let survey = csv("../validation/accuracy.csv", row-type: dictionary)

// A number with exactly so many decimals.
#let fix(value, decimals, plus: false) = {
  let digits = str(int(calc.round(calc.abs(value) * calc.pow(10, decimals))))
  digits = "0" * calc.max(0, decimals + 1 - digits.len()) + digits
  let cut = digits.len() - decimals
  let sign = if value < 0 { "−" } else if plus { "+" } else { "" }
  sign + digits.slice(0, cut) + if decimals > 0 { "." + digits.slice(cut) }
}

#let sci(value) = {
  let power = calc.floor(calc.log(value) + 1e-9)
  $#fix(value / calc.pow(10.0, power), 1) times 10^(#power)$
}

#let mean(values) = values.sum() / values.len()

// The y of a figure's points, by panel and perhaps by series and x.
#let heights(name, panel, series: none, x: none) = (
  rows(name)
    .filter(row => row.panel.contains(panel))
    .filter(row => series == none or row.series == series)
    .filter(row => x == none or calc.abs(float(row.x) - x) < 1e-9)
    .map(row => float(row.y))
)

#let picture(name, caption, width: 100%, placement: auto) = figure(
  image("generated/" + name + ".pdf", width: width),
  caption: caption,
  placement: placement,
)

#let ruled(columns, head, body, first: left) = table(
  columns: columns,
  align: (x, _) => if x == 0 { first } else { right },
  stroke: none,
  inset: (x: 7pt, y: 3pt),
  table.hline(),
  ..head,
  table.hline(stroke: 0.5pt),
  ..body.flatten(),
  table.hline(),
)
