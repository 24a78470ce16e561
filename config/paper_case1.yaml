# A case study of Papatheodorou and Tzes (CDC 2017). The region, ellipse, start and gains are the
# figures of the authors' public simulation.
version: 1
title: Case I, inscribed disks
region:
  polygon: [[0, 0], [2.125, 0], [2.9325, 1.5], [2.975, 1.6], [2.9325, 1.7], [2.295, 2.1], [0.85, 2.3], [0.17, 1.2]]
altitude: {min: 0.3, max: 2.3}
camera:
  ellipse: {a: 0.15, b: 0.09, offset: [0.075, 0]}
agents:
  - {name: uav1, pose: [1.8213681165510334, 0.9128395496830249, 0.8, 2.4679773854259808]}
  - {name: uav2, pose: [1.4816585705892809, 1.2055884878021055, 0.55, 0.28861356578484565]}
  - {name: uav3, pose: [2.0061832707330876, 1.3419690768039203, 0.9, 4.964184174702747]}
  - {name: uav4, pose: [1.5360483374617235, 1.4543510611496755, 0.65, 0.274211804968107]}
  - {name: uav5, pose: [1.4431379448894295, 1.6047375622673639, 0.7, 3.672512046080453]}
  - {name: uav6, pose: [1.7923852150366215, 1.5852600819312745, 0.85, 1.3573179379420355]}
  - {name: uav7, pose: [1.3049294775487454, 1.1343085651524876, 1.0, 3.540747013465272]}
  - {name: uav8, pose: [1.9108348621516573, 0.7946471686974617, 1.1, 1.2436339452103413]}
control:
  law: paper
  rate: 20  # at 10 Hz the poses are too old for these gains, and H oscillates
  gains: {xy: 1, z: 1, yaw: 0}
  plan_with: inscribed_disk
simulation: {duration: 20, step: 0.02}
