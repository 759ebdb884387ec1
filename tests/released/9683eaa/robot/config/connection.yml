# The robot's IP address or host name, and the user to log in as.
pi_address: 127.0.0.1
pi_user: pi
