# The phase sensor on a ring of 32 spins. It starts from the weights that phase-sensor.yaml ends on.
model:
  kind: phase-sensor
  ring: 32
  weights: {
    XA: 1.447, YA: -0.261, ZA: -2.385, XB: -0.014, YB: 0.423, ZB: 0.960,
    XA_XB: -0.451, XA_YB: 0.368, XA_ZB: 0.487, YA_XB: 0.453, YA_YB: -0.763,
    YA_ZB: 0.690, ZA_XB: 0.046, ZA_YB: -0.241, ZA_ZB: -0.800,
    XL_XA: 0.492, XL_YA: 0.262, XL_ZA: 2.593, XL_XB: 0.356, XL_YB: -0.404, XL_ZB: 1.684,
    ZL_XA: -0.502, ZL_YA: 0.390, ZL_ZA: 2.766, ZL_XB: -0.197, ZL_YB: 0.321, ZL_ZB: 0.686,
    XR_XA: -1.628, XR_YA: 0.951, XR_ZA: 1.729, XR_XB: 0.045, XR_YB: 0.175, XR_ZB: -0.535,
    ZR_XA: 1.373, ZR_YA: -1.021, ZR_ZA: -0.811, ZR_XB: 0.187, ZR_YB: -0.724, ZR_ZB: -2.911}
data: {generate: phases, size: 400, test_size: 500}
cost: mse
gradient: {method: symmetric, beta: 0.2}
training: {epochs: 1, batch: 10, optimizer: adam, rate: 0.02, schedule: cosine}
