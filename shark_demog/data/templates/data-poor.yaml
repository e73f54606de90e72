# A stock known only by ranges. These numbers are made up: put yours in their place.
# Its uncertainty is usually taken through Pardo's method:
#   shark-demog simulate FILE --method pardo
schema_version: 1
name: My ray
source: Made-up values; say here where yours come from

maturity:
  model: knife_edge
  age: {dist: uniform, min: 5, max: 8}  # of females; 5-8 means the same

reproduction:
  litter_size: {dist: uniform, min: 2, max: 6}  # pups or eggs of both sexes
  cycle_years: 1  # years from one litter to the next
  delay_years: 0  # years from maturity to the first birth

lifespan:
  observed: {dist: uniform, min: 18, max: 25}

mortality:
  estimators: [pardo]  # M = 2/(age at maturity + lifespan); `shark-demog estimators` lists others
  error: published  # the estimator's own error is usually the largest; without it, intervals are too narrow

methods:
  alpha: r0  # steepness counts age-0 survival once, as assessment models do

simulation:
  keep: growing  # a stock that exists cannot decline with no fishing, so such draws are drawn again
