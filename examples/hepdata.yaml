# Synthetic data: the middle bins of histogram.csv as a HEPData table, with each error apart.
independent_variables:
- header: {name: Mass, units: GeV}
  values:
  - {low: 1.3, high: 1.4}
  - {low: 1.4, high: 1.5}
  - {low: 1.5, high: 1.6}
  - {low: 1.6, high: 1.7}
  - {low: 1.7, high: 1.8}
dependent_variables:
- header: {name: Excess, units: events}
  qualifiers:
  - {name: SQRT(S), units: GeV, value: 4.2}
  values:
  - value: 38.0
    errors:
    - {symerror: 24.7, label: stat}
    - {symerror: 8.6, label: 'sys,background'}
    - {symerror: 14%, label: efficiency}
  - value: 52.6
    errors:
    - {symerror: 23.5, label: stat}
    - {symerror: 7.5, label: 'sys,background'}
    - {symerror: 15%, label: efficiency}
  - value: 92.7
    errors:
    - {symerror: 23.1, label: stat}
    - {symerror: 6.6, label: 'sys,background'}
    - {symerror: 17%, label: efficiency}
  - value: 67.4
    errors:
    - {symerror: 21.3, label: stat}
    - {symerror: 5.8, label: 'sys,background'}
    - {symerror: 19%, label: efficiency}
  - value: -2.5
    errors:
    - {symerror: 18.4, label: stat}
    - {symerror: 5.1, label: 'sys,background'}
    - {symerror: 21%, label: efficiency}
