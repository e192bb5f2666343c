# The follower as Hayashi, Takahashi, Nagata and Sagayama published it, with the values that suited three of
# their four players. It follows patterns from the library that are played as written, near 120 BPM.
version: 1
follow:
  model: paper
  sigma2: 0.1
  alpha: 0.02
