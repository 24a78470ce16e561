# Four PX4 vehicles on separate pads.
version: 1
origin: {latitude: 47.397971, longitude: 8.546164}
region:
  polygon: [[0, 0], [170, 0], [190, 80], [120, 130], [10, 110]]
altitude: {min: 10, max: 60}
camera:
  pinhole: {hfov_deg: 70, vfov_deg: 50}
density:
  gaussians: [{center: [130, 80], sigma: 15, weight: 4}]
agents:
  - {name: uav1, pose: [20, 10, 0, 1.57]}
  - {name: uav2, pose: [30, 10, 0, 1.57]}
  - {name: uav3, pose: [20, 20, 0, 1.57]}
  - {name: uav4, pose: [30, 20, 0, 1.57]}
simulation: {duration: 180, lag: 0.65}
