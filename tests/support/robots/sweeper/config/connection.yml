pi_address: 127.0.0.1
pi_user: pi
