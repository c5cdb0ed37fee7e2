whet_test(network
  SOURCES
    graph_file_test.cpp
    layers_test.cpp
    plain_network.cpp
  LIBRARIES whet_network)
