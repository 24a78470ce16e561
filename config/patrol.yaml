# Three drones keep a nature reserve under watch. Hovering they would see 4% of it, so they patrol.
# The lake is of no interest, and nobody may fly over the heronry.
version: 1
title: Nature reserve
origin: {latitude: 47.397971, longitude: 8.546164}
region:
  polygon: [[0, 0], [620, -40], [860, 210], [790, 600], [470, 660], [400, 420], [30, 450]]
  holes:
    - [[170, 150], [300, 120], [340, 240], [210, 280]]
no_fly:
  - circle: {center: [620, 300], radius: 35}
altitude: {min: 20, max: 120}
camera:
  pinhole: {hfov_deg: 70, vfov_deg: 50}
control: {law: patrol}
patrol: {altitude: 70}
agents:
  - {name: uav1, pose: [40, 30, 0, 0]}
  - {name: uav2, pose: [55, 30, 0, 0]}
  - {name: uav3, pose: [70, 30, 0, 0]}
simulation: {duration: 900, lag: 0.65}
