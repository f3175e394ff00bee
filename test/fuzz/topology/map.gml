graph [
  node [ id 0 label "Köln" Latitude 50.9 Longitude 7.0 ]
  node [ id 1 label "Quito" Latitude 0 Longitude -78 ]
  node [ id 2 label "Peer" ]
  edge [ source 0 target 1 LinkSpeedRaw 2.5E9 ]
  edge [ source 1 target 2 delay "4ms" ]
]
