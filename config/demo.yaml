# Eight drones take off from their pads to watch a festival ground. The stage and the gate matter
# most, the pond not at all, and nobody may fly near the mast.
version: 1
title: Festival ground
origin: {latitude: 47.397971, longitude: 8.546164}
region:
  polygon: [[0, 0], [210, -10], [260, 70], [235, 165], [130, 180], [110, 135], [10, 140]]
  holes:
    - [[45, 75], [72, 70], [80, 95], [55, 108]]
no_fly:
  - circle: {center: [150, 62], radius: 12}
altitude: {min: 15, max: 110}
camera:
  pinhole: {hfov_deg: 70, vfov_deg: 50}
density:
  base: 1
  gaussians:
    - {center: [195, 125], sigma: 20, weight: 5}
    - {center: [30, 30], sigma: 15, weight: 3}
agents:
  - {name: uav1, pose: [75, 20, 0, 0]}
  - {name: uav2, pose: [90, 20, 0, 0]}
  - {name: uav3, pose: [105, 20, 0, 0]}
  - {name: uav4, pose: [120, 20, 0, 0]}
  - {name: uav5, pose: [75, 35, 0, 0]}
  - {name: uav6, pose: [90, 35, 0, 0]}
  - {name: uav7, pose: [105, 35, 0, 0]}
  - {name: uav8, pose: [120, 35, 0, 0]}
simulation: {duration: 65, step: 0.1, lag: 0.65}
