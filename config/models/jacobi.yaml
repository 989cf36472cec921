# The Jacobi model: a variance that stays between low and high. The price shares the noise dZ,
# and its correlation with the variance is rho at its strongest, and 0 at either bound.
price: >
  rho * sqrt((v - low) * (high - v)) / (sqrt(high) - sqrt(low)) * dZ
  + sqrt(v - rho^2 * (v - low) * (high - v) / (sqrt(high) - sqrt(low))^2) * dW
state:
  v: kappa * (theta - v) * dt + gamma * sqrt((v - low) * (high - v)) / (sqrt(high) - sqrt(low)) * dZ
bounds:
  v: [low, high]
